#!/bin/sh
# What a roll-out does on the device. `pith deploy` and the playbook both copy this script into a folder there and run it.
#
#   steps.sh check            As any user. Fails if the agent cannot run here, and else prints facts as NAME=VALUE.
#   steps.sh apply SECONDS [WORD...]
#                             As root. Installs what lies beside this script, and waits that long for the gateway to
#                             acknowledge a row and for the inputs to give readings. If that fails, puts back what was
#                             there before, and fails. The words:
#                               scan               Use the sensors that are found, also on a device that is not new.
#                               i2c, spi, 1-wire   Turn that bus on.
#                               ask                Someone is at the terminal, so offer to turn on a bus that is off.
#
# Beside the script: pith-agent.deb, and optionally enrolment-NAME.toml, inputs.toml and other settings.
set -eu
umask 022
export LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive PATH=/usr/sbin:/usr/bin:/sbin:/bin

stage=$(cd "$(dirname "$0")" && pwd)
settings=/etc/pith/agent.d
state=/var/lib/pith-agent
work=/var/lib/pith-deploy
# Exists from the first change until the device reports, so that a run that was cut short is finished by the next.
previous=$work/previous
# Exists from the first installation until the device reports. Until then there is nothing worth going back to.
unproven=$work/unproven
# How long an input may fail before it counts as broken. The agent tries it again within 10 s.
grace_seconds=20
# What a scan finds on any Pi, with nothing wired to it. Readings from these prove nothing of the sensors.
own_inputs='host cpu_thermal rp1_adc pwmfan rpi_volt nvme'

say() {
  echo "$*" >&2 || true
}

fail() {
  say "$*"
  exit 1
}

has_word() {
  case " $1 " in *" $2 "*) ;; *) return 1 ;; esac
}

# The words of the first list that are not in the second.
without() {
  for word in $1; do
    has_word "$2" "$word" || printf ' %s' "$word"
  done
}

uptime_seconds() {
  cut -d. -f1 /proc/uptime
}

agent_status() {
  pith-agent status --state $state "$@" 2>/dev/null
}

# A line for each input of the running agent: its name with + for each space, its state and its rows.
input_states() {
  agent_status --json | grep -o '"name":"[^"]*","state":"[a-z]*","rows":[0-9]*' |
    tr -d : | cut -d'"' -f4,8,11 | tr ' "' '+ '
}

names() {
  echo "${1# }" | sed 's/ /, /g; s/+/ /g'
}

check() {
  machine=$(uname -m)
  case $machine in
    armv[456]*) fail "This board is $machine, like the first Pi and the first Zero. The agent needs ARMv7 or later." ;;
  esac
  command -v apt-get >/dev/null ||
    fail "This system has no apt. Use Raspberry Pi OS or Debian, or unpack the agent's tarball there by hand."
  [ -d /run/systemd/system ] ||
    fail "This system does not run systemd. Unpack the agent's tarball there, and start it by your own means."
  [ "$(id -u)" = 0 ] || command -v sudo >/dev/null ||
    fail "Installing needs root, and there is no sudo here. Install sudo, or log in as root."

  java=$(java -version 2>&1 | sed -n 's/.* version "\([0-9]*\).*/\1/p')
  needed_mb=60
  if [ "${java:-0}" -lt 17 ]; then
    java='' needed_mb=400
  fi
  free_mb=$(df -Pm /usr | awk 'NR == 2 { print $4 }')
  [ "$free_mb" -ge $needed_mb ] ||
    fail "The device has $free_mb MB free, and installing takes $needed_mb MB. Make room, or expand the file system."

  model=/proc/device-tree/model
  echo "board=$([ ! -r $model ] || printf '%s, ' "$(tr -d '\0' <$model)")$machine"
  echo "java=$java"
  echo "hostname=$(uname -n | cut -d. -f1)"
  echo "enrolled=$(find $settings -name 'enrolment-*.toml' 2>/dev/null | sed 's/^[^-]*-//; s/\.toml$//; q')"
}

# Two builds may carry one version, so the files' checksums count too.
package_is_installed() {
  [ "$(dpkg-query -W -f '${db:Status-Status} ${Version}' pith-agent 2>/dev/null)" = \
    "installed $(dpkg-deb -f "$1" Version)" ] &&
    [ "$(dpkg-query --control-show pith-agent md5sums)" = "$(dpkg-deb -I "$1" md5sums)" ]
}

apt_install() {
  apt-get install -y --reinstall --allow-downgrades --no-install-recommends \
    -o DPkg::Lock::Timeout=300 -o Dpkg::Options::=--force-confold "$1"
}

# Package lists cost megabytes on a metered link, so they are fetched only if the ones at hand do not do.
install_package() {
  {
    apt_install "$1" || {
      dpkg --configure -a --force-confold
      apt-get update
      apt_install "$1"
    }
  } </dev/null >$work/apt.log 2>&1 && return
  tail -n 15 $work/apt.log >&2 || true
  return 1
}

settings_are_installed() {
  for file in "$stage"/*.toml; do
    [ ! -e "$file" ] || cmp -s "$file" "$settings/${file##*/}" || return 1
  done
}

install_settings() {
  for file in "$stage"/*.toml; do
    [ -e "$file" ] || continue
    case ${file##*/} in enrolment-*) rm -f $settings/enrolment-*.toml ;; esac
    install -g pith-agent -m 640 "$file" $settings/ || return 1
  done
}

# Packs the installed files up again, so that there is a way back however they came. agent.toml is left out:
# dpkg would take the administrator's edits for the package's own, and overwrite them at the next upgrade.
save_previous() {
  tree=$previous.partial/tree
  rm -rf $previous.partial
  mkdir -p $tree/DEBIAN
  dpkg-query -L pith-agent | grep '^/' | grep -vx /etc/pith/agent.toml |
    tar -c --no-recursion --ignore-failed-read -T - 2>/dev/null | tar -x -C $tree
  dpkg-query -s pith-agent | grep -Ev '^(Status:|Conffiles:|Config-Version:| /etc/)' >$tree/DEBIAN/control
  for file in $(dpkg-query --control-list pith-agent | grep -vx conffiles); do
    dpkg-query --control-show pith-agent "$file" >"$tree/DEBIAN/$file"
    chmod 755 "$tree/DEBIAN/$file"
  done
  dpkg-deb -Znone --build $tree $previous.partial/pith-agent.deb >/dev/null
  rm -rf $tree
  cp -a $settings $previous.partial/settings
  # The inputs that work, each with the seconds that ten of its rows take, if it has given that many.
  since=$(systemctl show -P ActiveEnterTimestampMonotonic pith-agent)
  input_states | awk -v up=$(($(uptime_seconds) - ${since:-0} / 1000000)) \
    '$2 == "ok" || ($2 == "ended" && $3 > 0) { print $1, ($3 < 10 ? "" : int(10 * up / $3)) }' >$previous.partial/worked
  sync
  mv $previous.partial $previous
}

roll_back() {
  rm -rf $settings
  cp -a $previous/settings $settings
  package_is_installed $previous/pith-agent.deb || install_package $previous/pith-agent.deb ||
    fail "Going back failed too. On the device, run: sudo dpkg -i $previous/pith-agent.deb"
  systemctl restart pith-agent
  rm -rf $previous
}

# The gateway acknowledges only what it has stored, so this needs no access to the gateway itself.
await_first_row() {
  deadline=$(($(uptime_seconds) + $1)) nudge=$(($(uptime_seconds) + grace_seconds))
  until agent_status --json | grep -q '"acknowledgedSinceStart": *true'; do
    if ! systemctl is-active --quiet pith-agent; then
      trouble="The agent stopped"
      return 1
    fi
    if [ "$(uptime_seconds)" -ge $deadline ]; then
      trouble="The gateway acknowledged no row within $1 s"
      return 1
    fi
    # A device that flushes or sends seldom would keep us waiting.
    if [ "$(uptime_seconds)" -ge $nudge ]; then
      nudge=$deadline
      timeout 30 pith-agent send --state $state >/dev/null 2>&1 || true
    fi
    sleep 1
  done
}

bus_is_on() {
  case $1 in
    i2c) [ -e /dev/i2c-1 ] ;;
    spi) [ -e /dev/spidev0.0 ] ;;
    1-wire) [ -d /sys/bus/w1/devices ] ;;
  esac
}

bus_name() {
  case $1 in i2c) echo I2C ;; spi) echo SPI ;; 1-wire) echo 1-Wire ;; esac
}

# raspi-config sets a bus up for later boots, and starts I2C and SPI at once as well.
turn_on() {
  say "Turning on $(bus_name "$1")"
  if ! raspi-config nonint "do_$(echo "$1" | sed s/1-/one/)" 0 </dev/null >&2; then
    say "That needs raspi-config, which is missing or failed. Set the bus up in config.txt by hand, and reboot."
    return 1
  fi
  if [ "$1" = 1-wire ] && ! bus_is_on 1-wire && dtoverlay w1-gpio 2>/dev/null; then
    sleep 3 # The kernel searches the bus.
  fi
  udevadm settle 2>/dev/null || true
  bus_is_on "$1" && return
  say "$(bus_name "$1") will be on after a reboot of the device. To search it then, deploy again with --scan."
  return 1
}

# Succeeds if the bus was off and is now on.
offer() {
  if bus_is_on "$1" || has_word "$offered" "$1" || ! command -v raspi-config >/dev/null; then
    return 1
  fi
  offered="$offered $1"
  if ! has_word "$words" ask; then
    say "$(bus_name "$1") is off. To turn it on, deploy with --enable $1, or set pith_enable for the playbook."
    return 1
  fi
  case $1 in i2c) pins="GPIO 2 and 3" ;; spi) pins="GPIO 7 to 11" ;; *) pins="GPIO 4" ;; esac
  printf '%s is off. Turn it on? It takes %s. [y/N] ' "$(bus_name "$1")" "$pins" >&2 || true
  read -r answer || return 1
  case $answer in [Yy]*) turn_on "$1" ;; *) return 1 ;; esac
}

has_inputs() {
  [ -e "$stage/inputs.toml" ] || grep -Eqs '^[[:space:][]*input[].[:space:]=]' /etc/pith/agent.toml $settings/*.toml
}

# It runs as the service's user, so that it finds what the service can read.
scan() {
  offer i2c || true
  offer 1-wire || true
  say "Looking for sensors"
  systemctl stop pith-agent
  # It fails if a bus is off, and still prints the rest.
  (cd / && runuser -u pith-agent -- pith-agent scan </dev/null) >$work/found || true
  grep -q '^\[input\.' $work/found || return 1
  sed -e '/^#/d' -e '/^$/d' -e 's/^/  /' $work/found >&2 || true
  install -g pith-agent -m 640 --backup=simple --suffix=.old $work/found $settings/inputs.toml
}

# Sorts the inputs into $good, which have given a reading; $lost, which worked before and do not now; and $broken,
# the other failing ones. A script or a topic may rightly be quiet, unless ten of its rows used to fit into the wait.
await_inputs() {
  began=$(uptime_seconds) good=''
  while states=$(input_states) && [ -n "$states" ]; do
    lost='' broken='' wait_seconds=0
    while read -r name now rows; do
      case $now:$rows in ok:* | ended:[1-9]*) has_word "$good" "$name" || good="$good $name" ;; esac
      if has_word "$good" "$name" || [ "$now" = paused ]; then
        continue
      fi
      [ "$wait_seconds" -gt 0 ] || wait_seconds=$(($1 < grace_seconds ? $1 : grace_seconds))
      before=$(awk -v name="$name" '$1 == name { print $2 == "" ? "seldom" : $2 }' $previous/worked 2>/dev/null) || true
      case $now:$before in
        waiting: | waiting:seldom) ;;
        waiting:*) [ "$before" -gt "$1" ] || { lost="$lost $name" && wait_seconds=$1; } ;;
        *:) broken="$broken $name" ;;
        *) lost="$lost $name" ;;
      esac
    done <<STATES
$states
STATES
    [ $(($(uptime_seconds) - began)) -lt "$wait_seconds" ] || return 0
    sleep 1
  done
  trouble="The agent stopped"
  return 1
}

# Shows each input with its first reading or its error, and fails if the device is worse off than it was.
prove_inputs() {
  await_inputs "$1" || return 1
  report=$(agent_status | sed -n '/^[^ ]/h; G; /\nInput /{ s/\n.*//; s/^  */    /; s/^Input */  /; p; }')
  say "$report"
  again=''
  for bus in i2c spi 1-wire; do
    case $report in *"$(bus_name $bus) is off"*) ! offer $bus || again=yes ;; esac
  done
  if [ -n "$again" ]; then
    systemctl restart pith-agent
    await_first_row "$1" && prove_inputs "$1"
  elif [ -n "$lost" ]; then
    trouble="These inputs worked before, and give no reading now: $(names "$lost")"
    return 1
  elif [ -z "$good" ] && [ -n "$broken" ] && [ -s $previous/worked ]; then
    trouble="No input gives a reading"
    return 1
  fi
}

change() {
  if ! package_is_installed "$package"; then
    say "Installing pith-agent $(dpkg-deb -f "$package" Version)"
    trouble="apt could not install the package. It needs Java 17, which Debian has from version 11 on"
    install_package "$package" || return 1
  fi
  for bus in i2c spi 1-wire; do
    if has_word "$words" $bus && ! bus_is_on $bus; then
      offered="$offered $bus"
      turn_on $bus || true
    fi
  done
  trouble="The search for sensors failed"
  ! has_word "$words" scan || scan || return 1
  trouble="The settings could not be installed, or the service could not be started"
  install_settings && systemctl enable --quiet pith-agent && systemctl restart pith-agent
}

is_as_wanted() {
  for bus in i2c spi 1-wire; do
    ! has_word "$words" $bus || bus_is_on $bus || return 1
  done
  ! has_word "$words" scan && package_is_installed "$package" && settings_are_installed &&
    systemctl is-active --quiet pith-agent
}

give_up() {
  journalctl --quiet --no-pager --unit pith-agent --since "@$started" --lines 12 --output cat >&2 || true
  if [ -d $previous ]; then
    roll_back
    fail "$trouble. The device was rolled back to its earlier package and settings. Mend the cause above, and try again."
  fi
  [ -x /usr/bin/pith-agent ] || fail "$trouble. Mend the cause above, and try again with --replace."
  fail "$trouble. For the cause, run this on the device: sudo -u pith-agent pith-agent check
If it was given a wrong address for the gateway, try again with --replace and --host."
}

apply() {
  package=$stage/pith-agent.deb words=$* offered=''
  started=$(date +%s)
  # Once begun, this must reach its end, or its roll-back, even if the SSH connection drops.
  trap '' HUP PIPE
  mkdir -p $work
  exec 9>$work/lock
  flock --nonblock 9 || fail "Another roll-out is at work on this device. Wait for it to end."
  trap 'rm -f "$stage"/enrolment-*.toml' EXIT
  dpkg-deb --contents "$package" >/dev/null 2>&1 || fail "The package is damaged. Build it again, and try again."
  [ ! -e "$stage/inputs.toml" ] || grep -Eqv '^[[:space:]]*(#|$)' "$stage/inputs.toml" ||
    fail "The file of inputs is empty, and would take away those that the device has. Nothing was changed."
  # A device is new until an agent has run on it.
  [ -n "$(ls -A $state 2>/dev/null)" ] || has_inputs || words="$words scan"

  outcome=unchanged
  if ! is_as_wanted; then
    outcome=changed
    if [ ! -x /usr/bin/pith-agent ]; then
      touch $unproven
    elif [ ! -e $unproven ] && [ ! -d $previous ]; then
      save_previous
    fi
    change || give_up
    say "Waiting for the gateway to store the first row"
  fi
  { await_first_row "$1" && prove_inputs "$1"; } || give_up
  dropped=$(without "$(cut -d' ' -f1 $previous/worked 2>/dev/null)" "$(input_states | cut -d' ' -f1 | tr '\n' ' ')")
  [ -z "$dropped" ] || say "These inputs worked before, and are not in the new settings: $(names "$dropped")"
  rm -rf $previous $unproven
  if [ -n "$broken" ]; then
    [ -n "$(without "$good" "$own_inputs")" ] ||
      fail "The agent is installed and reaches the gateway, but no sensor gives a reading. Mend the causes above."
    say "These inputs fail, for the causes above. The agent keeps trying them: $(names "$broken")"
  fi
  echo "outcome=$outcome"
}

case ${1-} in
  check) check ;;
  apply) shift && : "${1:?apply needs the seconds to wait}" && apply "$@" ;;
  *) fail "usage: steps.sh check | apply SECONDS [WORD...]" ;;
esac
