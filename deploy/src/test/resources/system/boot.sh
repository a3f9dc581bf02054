#!/bin/bash
# boot.sh ROOT FOLDER NAME PORT: boots systemd on a throwaway copy of a Debian root, until standard input ends.
#
# FOLDER holds the keys that the test made. The copy lives in memory, in namespaces of its own. It shares this
# machine's network so that it can be reached on loopback, but may change neither that nor the clock or the kernel.
set -euo pipefail
root=$1 folder=$2 name=$3 port=$4
system=$folder/system/merged

mount_root() {
  mount -t tmpfs tmpfs "$folder/system"
  mkdir "$folder"/system/{upper,work,merged}
  mount -t overlay overlay -o "lowerdir=$root,upperdir=$folder/system/upper,workdir=$folder/system/work" "$system"
  mount -t proc proc "$system/proc"
  mount --bind -o ro "$system/proc/sys" "$system/proc/sys"
  mount -t sysfs -o ro sysfs "$system/sys"
  mount -t cgroup2 cgroup2 "$system/sys/fs/cgroup"
  mount -t tmpfs -o mode=755 tmpfs "$system/dev"
  cp -a /dev/{null,zero,full,random,urandom,tty} "$system/dev"
  mkdir "$system"/dev/{pts,shm}
  mount -t devpts -o newinstance,ptmxmode=666,gid=5 devpts "$system/dev/pts"
  ln -s pts/ptmx "$system/dev/ptmx"
}

# A user with sudo as on Raspberry Pi OS, an sshd that lets only the test's key in, and no package source to wait for.
furnish() {
  echo "$name" >"$system/etc/hostname"
  echo "127.0.0.1 localhost $name" >"$system/etc/hosts"
  tr -d - </proc/sys/kernel/random/uuid >"$system/etc/machine-id"
  : >"$system/etc/apt/sources.list"
  chroot "$system" useradd --create-home --password '*' pi
  echo 'pi ALL=(ALL) NOPASSWD: ALL' >"$system/etc/sudoers.d/pi"
  install -m 600 "$folder/host_key" "$system/etc/ssh/host_key"
  install -m 644 "$folder/user_key.pub" "$system/etc/ssh/authorized_keys"
  printf '%s\n' "ListenAddress 127.0.0.1:$port" "HostKey /etc/ssh/host_key" "AuthenticationMethods publickey" \
    "AuthorizedKeysFile /etc/ssh/authorized_keys" "Subsystem sftp internal-sftp" >"$system/etc/ssh/sshd_config"
  systemctl --quiet --root "$system" enable ssh
  systemctl --quiet --root "$system" mask console-getty getty.target systemd-pstore
}

if [[ $$ == 1 ]]; then
  mount_root
  furnish
  cd "$system"
  mkdir old
  pivot_root . old
  umount --lazy /old
  exec env -i container=pith-test setpriv \
    --bounding-set=-net_admin,-sys_time,-sys_module,-sys_rawio,-sys_boot,-syslog,-audit_read,-audit_control \
    /lib/systemd/systemd
fi

mkdir "$folder/system"
cgroup=$(findmnt -n -t cgroup2 -o TARGET | head -n 1)$(sed -n 's/^0:://p' /proc/self/cgroup)/pith-test-$$
mkdir "$cgroup"
(
  echo "$BASHPID" >"$cgroup/cgroup.procs"
  exec unshare --mount --pid --uts --ipc --cgroup --fork --kill-child bash "$0" "$@"
) &
# The end of input comes also if the test is killed, so no system is ever left running.
trap '' INT TERM
status=0
until read -rt 0.2 || (($? == 1)); do
  kill -0 $! || { status=1 && break; }
done
kill -9 $! 2>/dev/null || true
while grep -q 'populated 1' "$cgroup/cgroup.events"; do sleep 0.1; done
find "$cgroup" -depth -type d -delete
exit $status
