# Installs or upgrades the agent on a fleet, a batch at a time:  ansible-playbook -i INVENTORY playbook.yml
# A device that does not report afterwards is rolled back, and no later batch starts.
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

  tasks:
    - name: Find the package
      ansible.builtin.assert:
        that: package is file
        fail_msg: There is no package. Build it with `mvn package -DskipTests`, or name one in pith_package.
        quiet: true
      run_once: true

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

    - name: Install, wait for the first row, and roll back if none comes
      ansible.builtin.command:
        argv: [sh, "{{ stage }}/steps.sh", apply, "{{ pith_timeout | default(180) | int }}"]
      register: applied
      changed_when: "'outcome=unchanged' not in applied.stdout_lines"
