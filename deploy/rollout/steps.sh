#!/bin/sh
# What a roll-out does on the device. `pith deploy` and the playbook both copy this script into a folder there and run it.
#
#   steps.sh check            As any user. Fails if the agent cannot run here, and else prints facts as NAME=VALUE.
#   steps.sh apply SECONDS    As root. Installs what lies beside this script, and waits that long for the gateway to
#                             acknowledge a row. If it does not, puts back what was there before, and fails.
#
# Beside the script: pith-agent.deb, and optionally inputs.toml and enrolment-NAME.toml.
set -eu
umask 022
export LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive PATH=/usr/sbin:/usr/bin:/sbin:/bin

stage=$(cd "$(dirname "$0")" && pwd)
settings=/etc/pith/agent.d
work=/var/lib/pith-deploy
# Exists from the first change until the device reports, so that a run that was cut short is finished by the next.
previous=$work/previous
# Exists from the first installation until the device reports. Until then there is nothing worth going back to.
unproven=$work/unproven

say() {
  echo "$*" >&2 || true
}

fail() {
  say "$*"
  exit 1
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
  deadline=$(($(cut -d. -f1 /proc/uptime) + $1))
  until pith-agent status --state /var/lib/pith-agent --json 2>/dev/null | grep -q '"acknowledgedSinceStart": *true'; do
    if ! systemctl is-active --quiet pith-agent; then
      trouble="The agent stopped"
      return 1
    fi
    if [ "$(cut -d. -f1 /proc/uptime)" -ge $deadline ]; then
      trouble="The gateway acknowledged no row within $1 s"
      return 1
    fi
    sleep 1
  done
}

change() {
  if ! package_is_installed "$package"; then
    say "Installing pith-agent $(dpkg-deb -f "$package" Version)"
    trouble="apt could not install the package. It needs Java 17, which Debian has from version 11 on"
    install_package "$package" || return 1
  fi
  trouble="The settings could not be installed, or the service could not be started"
  install_settings && systemctl enable --quiet pith-agent && systemctl restart pith-agent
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
  package=$stage/pith-agent.deb
  started=$(date +%s)
  # Once begun, this must reach its end, or its roll-back, even if the SSH connection drops.
  trap '' HUP PIPE
  mkdir -p $work
  exec 9>$work/lock
  flock --nonblock 9 || fail "Another roll-out is at work on this device. Wait for it to end."
  trap 'rm -f "$stage"/enrolment-*.toml' EXIT
  dpkg-deb --contents "$package" >/dev/null 2>&1 || fail "The package is damaged. Build it again, and try again."

  outcome=unchanged
  if ! { package_is_installed "$package" && settings_are_installed && systemctl is-active --quiet pith-agent; }; then
    outcome=changed
    if [ ! -x /usr/bin/pith-agent ]; then
      touch $unproven
    elif [ ! -e $unproven ] && [ ! -d $previous ]; then
      save_previous
    fi
    change || give_up
    say "Waiting for the gateway to store the first row"
  fi
  await_first_row "$1" || give_up
  rm -rf $previous $unproven
  echo "outcome=$outcome"
}

case ${1-} in
  check) check ;;
  apply) apply "${2:?apply needs the seconds to wait}" ;;
  *) fail "usage: steps.sh check | apply SECONDS" ;;
esac
