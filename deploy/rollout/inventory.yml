# An inventory to start from. Each host's name becomes its device's name, unless pith_name gives another.
all:
  hosts:
    greenhouse:
      ansible_host: greenhouse.local
    boiler-room:
      ansible_host: boiler-room.local
      # This device's [input.*] tables. Without them it keeps those that it has, and a new device uses what it finds.
      # pith_inputs: "{{ inventory_dir }}/boiler-room.toml"

  vars:
    ansible_user: pi
    ansible_pipelining: true

    # Where the gateway's package is installed, if not on this machine.
    # pith_gateway: gateway.example.org

    # The gateway's address as the devices reach it, if the one that enrolling would choose does not do.
    # pith_gateway_host: 192.0.2.10

    # The command that enrols a device there, without the name, for a gateway that was not installed as a package.
    # pith_enroll: [/home/me/pith/pith, gateway, enroll, --config, /home/me/gateway.toml]

    # The buses to turn on, of i2c, spi and 1-wire.
    # pith_enable: [i2c]

    # The data plan. A device keeps what it has of a setting that is not here, and `none` removes one.
    # pith_data_budget: 10MB
    # pith_billing_day: 1
    # pith_send_interval: 5m

    # The package. By default, the one in deploy/target.
    # pith_package: /srv/pith/pith-agent_0.2.0_all.deb

    # How many seconds a device may take to report before it is rolled back. Keep it well above the flush interval.
    # pith_timeout: 180

# On the command line:
#   -e '{"pith_batches": [1, "10%", "25%"]}'    the sizes of the batches; the last one repeats
#   -e pith_replace=true --limit NAME           new credentials, for a device whose card was written anew
#   -e pith_scan=true --limit NAME              look for sensors again, and use them in place of its inputs.toml
#   -K                                          ask for the password that sudo on the devices wants
