# bsub, bjobs, bkill and bparams as LSF's command reference describes them, by the name of the file.
. "$(dirname "$0")/queue.sh"

refuse() { echo "$1. Job not submitted." >&2; exit 255; }
set_index() { export LSB_JOBINDEX="$index"; }
log_name() { echo "$log" | sed "s/%I/$index/"; }

take_options() {
  OPTIND=1
  while getopts J:M:P:R:W:n:o:q:w:x option; do
    case $option in
    J) name=$OPTARG ;;
    o) log=$OPTARG ;;
    q) [ "$OPTARG" = local ] || refuse "$OPTARG: No such queue" ;;
    w) after=$(echo "$OPTARG" | sed 's/ended(\([0-9]*\))/\1/g; s/&&//g') ;;
    '?') exit 255 ;;
    esac
  done
}

# Only a script on the standard input has its directives read.
bsub() {
  script=$queue/input.$$
  cat > "$script"
  eval "take_options $(directives '#BSUB' "$script")"
  take_options "$@"
  tasks=$(echo "$name" | sed -n 's/.*\[1-\([0-9]*\)\].*/\1/p')
  limit=$(echo "$name" | sed -n 's/.*\]%//p')
  name=${name%%[*} tasks=${tasks:-0} limit=${limit:-99}
  [ "$tasks" -le 4 ] || refuse "Job array index too large"
  for earlier in $after; do is_known "$earlier" || refuse "$earlier: No matching job found"; done
  enqueue
  echo "Job <$id> is submitted to default queue <local>."
}

bjobs() {
  [ "$1 $2 $3 $4" = "-a -noheader -o jobid jobindex stat job_name" ] || exit 2
  shift 4
  status=0
  for id in ${*:-$(all_jobs)}; do
    if ! is_known "$id"; then
      [ $# = 0 ] || { echo "Job <$id> is not found" >&2 && status=255; }
      continue
    fi
    for state in "$queue/$id"/*.state; do
      index=$(basename "$state" .state) found=yes
      word=$(sed 's/^Q/PEND/; s/^R/RUN/; s/^0/DONE/; s/^[1-9].*/EXIT/' "$state")
      echo "$id $index $word $(cat "$queue/$id/name")[$index]" | sed 's/\[0\]//'
    done
  done
  [ $# != 0 ] || [ -n "$found" ] || { echo "No job found" >&2 && status=255; }
  exit $status
}

bkill() {
  signal=TERM line="TERM_OWNER: job killed by owner."
  [ -z "$AT_LIMIT" ] || signal=USR2 line="TERM_RUNLIMIT: job killed after reaching LSF run time limit."
  end_tasks "${1%%[*}" "$(echo "$1" | sed -n 's/.*\[\(.*\)\]/\1/p')" $signal "$line"
  echo "Job <$1> is being terminated"
}

bparams() { printf '\tMAX_JOB_ARRAY_SIZE = 4\n'; }

"$(basename "$0")" "$@"
