/** Brood as a user sees it. It has no API; its tests compile the examples of the manual. */
module dev.brood.examples {
  requires dev.brood;
}
