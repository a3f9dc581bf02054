# Installs or upgrades the agent on a fleet, a batch at a time:  ansible-playbook -i INVENTORY playbook.yml
# A device that does not report afterwards, or loses an input, is rolled back, and no later batch starts.
# Add -K if sudo on the devices wants a password.
# inventory.yml describes the variables. The work on each device is done by steps.sh, as it is for `pith deploy`.
- name: Roll out the Pith agent
  hosts: all
  become: true
  gather_facts: false
  serial: "{{ pith_batches | default([1, '10%', '25%']) }}"
  any_errors_fatal: true

  vars:
    stage: /var/cache/pith-deploy
    package: "{{ pith_package | default(query('fileglob', playbook_dir ~ '/../target/pith-agent_*_all.deb') | join) }}"
    device: "{{ pith_name | default(inventory_hostname) }}"
    enroll: "{{ pith_enroll | default(['sudo', '-u', 'pith-gateway', 'pith-gateway', 'enroll']) }}"
    replace: "{{ pith_replace | default(false) | bool }}"
    buses: "{{ [pith_enable | default([])] | flatten | join(',') | lower | regex_findall('[^, ]+') }}"
    words: "{{ buses + (['scan'] if pith_scan | default(false) | bool else []) }}"
    plan:
      data-budget: "{{ pith_data_budget | default('') }}"
      billing-day: "{{ pith_billing_day | default('') }}"
      send-interval: "{{ pith_send_interval | default('') }}"

  tasks:
    - name: Find the package
      ansible.builtin.assert:
        that: package is file
        fail_msg: There is no package. Build it with `mvn package -DskipTests`, or name one in pith_package.
        quiet: true
      run_once: true

    - name: Check the variables
      ansible.builtin.assert:
        that:
          - buses | difference(['i2c', 'spi', '1-wire']) | length == 0
          - not ('scan' in words and pith_inputs is defined)
        fail_msg: pith_enable takes i2c, spi and 1-wire, and pith_scan cannot go with pith_inputs.
        quiet: true

    - name: Check the board and Java
      ansible.builtin.script: steps.sh check
      register: facts
      changed_when: false
      check_mode: false

    - name: Make a folder for the files
      ansible.builtin.file:
        path: "{{ stage }}"
        state: directory
        mode: "0700"

    - name: Copy the package
      ansible.builtin.copy:
        src: "{{ package }}"
        dest: "{{ stage }}/pith-agent.deb"
        mode: "0600"

    - name: Copy the steps
      ansible.builtin.copy:
        src: steps.sh
        dest: "{{ stage }}/steps.sh"
        mode: "0600"

    - name: Copy the inputs
      ansible.builtin.copy:
        src: "{{ pith_inputs }}"
        dest: "{{ stage }}/inputs.toml"
        mode: "0600"
      when: pith_inputs is defined

    - name: Forget the inputs of an earlier roll-out
      ansible.builtin.file:
        path: "{{ stage }}/inputs.toml"
        state: absent
      when: pith_inputs is not defined

    # A file for each setting, as `pith deploy` writes them.
    - name: Copy the data plan
      ansible.builtin.copy:
        content: "{{ ('# No ' ~ item.key) if item.value == 'none' else (item.key ~ ' = ' ~ value) }}\n"
        dest: "{{ stage }}/{{ item.key }}.toml"
        mode: "0600"
      vars:
        value: "{{ item.value if item.key == 'billing-day' else item.value | string | to_json }}"
      loop: "{{ plan | dict2items | rejectattr('value', 'eq', '') | list }}"

    - name: Forget the data plan of an earlier roll-out
      ansible.builtin.command:
        argv: "{{ ['rm', '-fv', '--'] + plan | dict2items | selectattr('value', 'eq', '') | map(attribute='key')
          | map('regex_replace', '$', '.toml') | list }}"
        chdir: "{{ stage }}"
      register: forgotten
      changed_when: forgotten.stdout != ''
      when: not ansible_check_mode

    - name: Enrol a device that is new
      when: not ansible_check_mode and (replace | bool or ('enrolled=' ~ device) not in facts.stdout_lines)
      block:
        - name: Make its credentials at the gateway
          ansible.builtin.command:
            argv: >-
              {{ enroll + (['--host', pith_gateway_host] if pith_gateway_host is defined else [])
                 + (['--replace'] if replace | bool else []) + ['-o', '-', '--', device] }}
          delegate_to: "{{ pith_gateway | default('localhost') }}"
          become: false
          throttle: 1
          register: enrolment
          failed_when: false
          no_log: true

        - name: Stop if the gateway refused
          ansible.builtin.fail:
            msg: "{{ enrolment.stderr | default(enrolment.msg, true) }}"
          when: enrolment.rc != 0

        - name: Copy its credentials
          ansible.builtin.copy:
            content: "{{ enrolment.stdout }}\n"
            dest: "{{ stage }}/enrolment-{{ device }}.toml"
            mode: "0600"
          no_log: true

    - name: Install, wait for the first rows, and roll back if they do not come
      ansible.builtin.command:
        argv: "{{ ['sh', stage ~ '/steps.sh', 'apply', pith_timeout | default(180) | int | string] + words }}"
      register: applied
      changed_when: "'outcome=unchanged' not in applied.stdout_lines"

    - name: Show what each input reads
      ansible.builtin.debug:
        var: applied.stderr_lines
      when: not ansible_check_mode
