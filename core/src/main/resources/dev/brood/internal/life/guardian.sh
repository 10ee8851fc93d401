# Ends the trees of a JVM's live runs when that JVM has died. It needs Linux's /proc.
#
#   stdin   a pipe that only the JVM can write, and never does: its end is the JVM's
#   stdout  a pipe that the JVM reads, whose end tells the JVM of this process's
#   3       the table of live runs, one line for each stage; see RunTable

trap '' HUP INT QUIT PIPE
read -r _
table=$(grep '^[?+]' <&3) || exit 0

# Sets $alive to the pids that belong to the trees. A pid is known together with its start time.
look() {
  pass=$((pass + 1))
  alive=
  for file in $(printf '%s\n' $marks | grep -lsaFf /dev/stdin /proc/[0-9]*/environ); do
    pid=${file#/proc/}
    eval "marked_${pid%/*}=$pass"
  done
  grew=yes
  while [ "$grew" ]; do
    grew=
    for file in /proc/[0-9]*/stat; do
      read -r line <"$file" || continue
      pid=${line%% *}
      set -- ${line##*) }
      # From the state on: 1 state, 2 parent, 3 group, 18 threads, 20 start time.
      [ "$#" -ge 20 ] && [ "$pid" -gt 1 ] || continue
      [ "$1" != Z ] || [ "${18}" -gt 1 ] || continue
      [ $((seen_$pid != pass && (marked_$pid == pass || seen_$2 == pass || seen_$3 == pass ||
        (to_$pid > 0 && from_$pid <= ${20} && ${20} <= to_$pid)))) = 1 ] || continue
      eval "seen_$pid=$pass from_$pid=${20} to_$pid=${20}"
      alive="$alive $pid"
      grew=yes
    done
  done
}

# Sets $now to the hundredths of a second since boot.
tick() {
  read -r now _ </proc/uptime
  now=$((${now%.*} * 100 + 1${now#*.} - 100))
}

# Stops the stages that have this signal and this grace period.
sweep() {
  marks= pass=0
  while read -r state mark signal grace pid from to; do
    [ "$signal:$grace" = "$1" ] || continue
    marks="$marks $mark"
    [ "$state" != + ] || eval "from_$pid=$from to_$pid=$to"
  done <<END
$table
END
  tick
  deadline=$((now + ${1#*:}))
  look
  [ -z "$alive" ] || { kill "-${1%:*}" $alive; kill -CONT $alive; }
  # One empty look proves nothing: a process can fork and exit while it is being taken.
  empty=0 kills=0
  while [ "$empty" -lt 2 ] && [ "$kills" -lt 50 ]; do
    look
    tick
    if [ -z "$alive" ]; then
      empty=$((empty + 1))
    elif [ "$now" -ge "$deadline" ]; then
      empty=0 kills=$((kills + 1))
      kill -KILL $alive
    else
      empty=0
      sleep 0.05 || sleep 1
    fi
  done
}

kinds=
while read -r _ _ signal grace _; do
  case "$kinds " in
    *" $signal:$grace "*) ;;
    *) kinds="$kinds $signal:$grace" ;;
  esac
done <<END
$table
END
for kind in $kinds; do
  sweep "$kind" &
done
wait
