# qsub, qstat and qdel as the manual pages of OpenPBS describe them, by the name of the file.
. "$(dirname "$0")/queue.sh"

refuse() { echo "qsub: $1" >&2; exit "$2"; }
set_index() { [ "$index" = 0 ] || export PBS_ARRAY_INDEX="$index"; }
log_name() { echo "$log" | sed "s/\^array_index\^/$index/"; }

take_options() {
  OPTIND=1
  while getopts A:J:N:S:VW:j:l:m:o:q:r: option; do
    case $option in
    J) range=$OPTARG ;;
    N) name=$OPTARG ;;
    o) log=$OPTARG ;;
    q) [ "$OPTARG" = local ] || refuse "Unknown queue" 170 ;;
    W) after=$(echo "${OPTARG#depend=afterany:}" | sed 's/\(\[\]\)*\.head[a-z.]*//g; s/:/ /g') ;;
    '?') exit 2 ;;
    esac
  done
}

qsub() {
  for script; do :; done
  eval "take_options $(directives '#PBS' "$script")"
  take_options "$@"
  tasks=0 limit=99 brackets=
  if [ -n "$range" ]; then
    tasks=${range#1-} brackets='[]'
    case $tasks in *%*) limit=${tasks#*%} tasks=${tasks%\%*} ;; esac
    [ "$tasks" -gt 1 ] || refuse "illegal -J value" 2
    [ "$tasks" -le 4 ] || refuse "Array job exceeds server or queue size limit" 176
  fi
  [ ${#name} -le 15 ] || refuse "illegal -N value" 2
  # As in post_doq of the server's req_register.c, a job that waits for an unknown one is taken and aborted.
  for earlier in $after; do is_known "$earlier" || first_state=1; done
  enqueue
  echo "$id$brackets.headnode.cluster.example"
}

row() { printf '%-17s %-16s %-16s %8s %s local\n' "$(echo "$1.headnode" | cut -c 1-16)*" "$name" user 0 "$2"; }

show() {
  job=$queue/$1 name=$(cat "$queue/$1/name")
  if [ -e "$job/0.state" ]; then
    row "$1" "$(sed 's/^[0-9].*/F/' "$job/0.state")"
    return
  fi
  row "$1[]" "$(is_alive "$job" && echo B || echo F)"
  for state in $(cd "$job" && [ -n "$subjobs" ] && ls ./*.state); do
    row "$1[$(basename "$state" .state)]" "$(sed 's/^[0-9].*/X/' "$job/$state")"
  done
}

qstat() {
  while getopts Bftx option; do
    case $option in
    B) printf 'Server: headnode\n    max_array_size = 4\n' && exit ;;
    t) subjobs=yes ;;
    x) history=yes ;;
    *) exit 2 ;;
    esac
  done
  shift $((OPTIND - 1))
  printf 'Job id            Name             User              Time Use S Queue\n'
  printf -- '----------------  ---------------- ----------------  -------- - -----\n'
  [ $# = 0 ] && for id in $(all_jobs); do is_alive "$queue/$id" && show "$id"; done
  status=0
  for given; do
    id=${given%%[[.]*}
    if ! is_known "$id"; then
      echo "qstat: Unknown Job Id $given" >&2 && status=153
    elif is_alive "$queue/$id" || [ -n "$history" ]; then
      show "$id"
    else
      echo "qstat: $given Job has finished, use -x or -H to obtain historical job information" >&2 && status=35
    fi
  done
  exit $status
}

qdel() {
  id=${1%%[[.]*}
  [ -e "$queue/$id/0.state" ] || [ "$1" != "${1#*[}" ] || { echo "qdel: Unknown Job Id $1" >&2; exit 153; }
  end_tasks "$id" "$(echo "$1" | sed -n 's/.*\[\(.*\)\].*/\1/p')" TERM \
    "${AT_LIMIT:+=>> PBS: job killed: walltime 61 exceeded limit 60}"
}

"$(basename "$0")" "$@"
