# What the stand-ins for PBS and LSF share: a queue in the folder above them.
# A job is a folder. Each task has a file N.state that holds Q, R, or its exit status.
queue=$(dirname "$0")/../queue
mkdir -p "$queue"

put() { echo "$2" > "$1.$$" && mv "$1.$$" "$1"; }
# Reads: a job's folder.
is_alive() { grep -qs '^[QR]' "$1"/*.state; }
# A job that has ended is forgotten once the file `forget` exists.
is_known() { [ -e "$queue/$1/ready" ] && { is_alive "$queue/$1" || [ ! -e "$queue/forget" ]; }; }
all_jobs() { ls "$queue" | grep '^[0-9]*$'; }

# The options of a script's directives, which end at its first command. Reads: prefix, file.
directives() { sed -n "/^[^#]/q; s/^$1 //p" "$2" | tr '\n' ' '; }

# Reads: $script, $name, $tasks (0 for a plain job), $limit, $after, $log and any $first_state. Sets $id.
enqueue() {
  id=41
  until mkdir "$queue/$id" 2> /dev/null; do id=$((id + 1)); done
  job=$queue/$id
  cp "$script" "$job/script"
  echo "$name" > "$job/name"
  indices=$([ "$tasks" = 0 ] && echo 0 || seq "$tasks")
  for index in $indices; do put "$job/$index.state" "${first_state:-Q}"; done
  touch "$job/ready"
  (exec < /dev/null > /dev/null 2>&1 && serve) &
}

serve() {
  for earlier in $after; do
    while is_alive "$queue/$earlier"; do sleep 0.1; done
  done
  for index in $indices; do
    while [ "$(cat "$job"/*.state | grep -c R)" -ge "$limit" ]; do sleep 0.1; done
    grep -qs Q "$job/$index.state" || continue
    put "$job/$index.state" R
    run_task &
  done
}

# The output is spooled, and reaches its file only when the task has ended.
run_task() {
  (cd / && set_index && exec bash "$job/script") >> "$job/$index.out" 2>&1 &
  put "$job/$index.pid" $!
  wait $!
  status=$?
  cat "$job/$index.out" >> "$(log_name)"
  put "$job/$index.state" $status
}

# Reads: id, index or nothing, signal, and a line for the log.
end_tasks() {
  for state in "$queue/$1"/${2:-*}.state; do
    case $(cat "$state") in
    Q) put "$state" 143 ;;
    R) echo "$4" >> "${state%state}out" && kill "-$3" "$(cat "${state%state}pid")" ;;
    esac
  done
}
