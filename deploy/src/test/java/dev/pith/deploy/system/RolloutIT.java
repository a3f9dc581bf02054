package dev.pith.deploy.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.fixture.Programs;
import dev.pith.deploy.fixture.Running;
import dev.pith.deploy.fixture.Tables;
import dev.pith.io.cli.Cli;
import dev.pith.testing.Await;
import dev.pith.testing.Loopback;
import dev.pith.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code pith deploy}, the playbook and {@code pith bench --on}, over SSH, against the packaged gateway. */
@Tag("system")
class RolloutIT {
    private static final String VERSION = "dpkg-query -W -f '${Version}' pith-agent";
    private static final String AGENT_PID = "systemctl show -P MainPID pith-agent";
    private static final String SHOW_PLAN =
            "cd /etc/pith/agent.d; cat data-budget.toml billing-day.toml send-interval.toml";
    private static final List<String> PLAN = List.of("--data-budget=900GB", "--billing-day=31", "--send-interval=none");
    private static final String PLAN_SETTINGS = "data-budget = \"900GB\"\nbilling-day = 31\n# No send-interval";

    @TempDir
    private static Path folder;

    private static Programs programs;
    private static DebianHost server;
    private static GatewayHost hub;
    private static Path inputs;

    @BeforeAll
    static void installTheGateway() throws Exception {
        programs = new Programs(folder);
        server = new DebianHost(programs, folder, "server");
        hub = new GatewayHost(server);
        inputs = Files.writeString(
                folder.resolve("inputs.toml"), "flush-interval = \"500ms\"\n[input.host]\nperiod = \"200ms\"\n");
    }

    @AfterAll
    static void shutDown() throws Exception {
        try (Programs unused = programs) {
            if (server != null) {
                server.close();
            }
        }
    }

    @Test
    void oneCommandTakesABlankDeviceToReportingAndBadSettingsAreRolledBack() throws Exception {
        try (DebianHost pi = new DebianHost(programs, folder, "shed")) {
            deploy("shed", "--gateway", "server", "--host", "127.0.0.1", "--inputs", inputs, PLAN)
                    .expectExit(0);
            assertEquals(PLAN_SETTINGS, pi.root(SHOW_PLAN));
            assertTrue(hub.rows("shed") > 0);
            assertEquals("", pi.root("grep -rl password /home/pi /var/lib/pith-deploy --include='*.toml' || true"));

            String agent = pi.root(AGENT_PID);
            deploy("shed", "--inputs", inputs).expectExit(0);
            assertEquals(agent, pi.root(AGENT_PID), "a second run leaves the agent alone");

            // With a wrong password the agent runs, and never reports.
            String enrolment = pi.root("cat /etc/pith/agent.d/enrolment-shed.toml");
            Path wrong = Files.writeString(
                    folder.resolve("wrong.toml"), enrolment.replace("password = \"", "password = \"x"));
            Running failed =
                    deploy("shed", "--enrolment", wrong, "--timeout", 3).expectExit(1);
            assertTrue(
                    failed.err().contains("acknowledged no row") && failed.err().contains("rolled back"),
                    failed::toString);
            assertEquals(enrolment, pi.root("cat /etc/pith/agent.d/enrolment-shed.toml"));
            awaitMoreRows("shed");
        }
    }

    /** A stand-in for raspi-config makes the files that the kernel would, and sudo wants a password once. */
    @Test
    void aNewDeviceIsScannedAndAnInputThatStopsWorkingIsRolledBack() throws Exception {
        Needs.program("ansible-playbook");
        try (DebianHost pi = new DebianHost(programs, folder, "barn")) {
            pi.root("""
                    echo 'flush-interval = "500ms"' | install -D /dev/stdin /etc/pith/agent.d/quick.toml
                    mount -t tmpfs tmpfs /sys/bus
                    install /dev/stdin /usr/bin/raspi-config <<'SCRIPT'
                    #!/bin/sh
                    [ "$*" != "nonint do_i2c 0" ] || exec touch /dev/i2c-1
                    [ "$*" = "nonint do_onewire 0" ] || exit 1
                    echo '72 01 4b 46 7f ff 0e 10 57 : crc=57 YES' |
                      install -D /dev/stdin /sys/bus/w1/devices/28-0316a2794aff/w1_slave
                    SCRIPT
                    echo pi:raspberry | chpasswd
                    echo 'pi ALL=(ALL) ALL' >/etc/sudoers.d/pi
                    echo 'Defaults timestamp_type=global, timestamp_timeout=-1' >>/etc/sudoers.d/pi
                    """);
            Running first = programs.start(programs.command(
                    "script",
                    "-qec",
                    "'%s' deploy barn --ssh-config '%s' --gateway server --host 127.0.0.1"
                            .formatted(Needs.root().resolve("pith"), server.sshConfig()),
                    "/dev/null"));
            answer(first, "password for pi", "raspberry");
            answer(first, "I2C is off. Turn it on?", "n");
            answer(first, "1-Wire is off. Turn it on?", "y");
            assertSays(first.expectExit(0), "[input.ds18b20]", "First reading: probe1 23.1250 °C");
            String found = pi.root("cat /etc/pith/agent.d/inputs.toml");

            Path other = Files.writeString(folder.resolve("barn.toml"), "# sudo: a password is required\n");
            assertFails("is empty", deploy("barn", "--inputs", other));

            Files.writeString(other, found.replace("28-0316a2794aff", "28-000000000001"));
            Running lost = deploy("barn", "--inputs", other, "--enable", "spi").expectExit(1);
            assertSays(
                    lost,
                    "Turning on SPI",
                    "Probe 28-000000000001 does not answer",
                    "no reading now: ds18b20",
                    "rolled back");
            assertEquals(found, pi.root("cat /etc/pith/agent.d/inputs.toml"));

            Files.writeString(other, "[input.'north wall']\ntype = 'bme280'\n");
            Running none = deploy("barn", "--inputs", other).expectExit(1);
            assertSays(none, "north wall: failing", "--enable i2c", "No input gives a reading", "rolled back");

            pi.root("cd /sys/bus/w1/devices; cp -r 28-0316a2794aff 28-1000000000b2");
            assertSays(deploy("barn", "--scan").expectExit(0), "probe2 23.1250 °C");
            assertEquals(found, pi.root("cat /etc/pith/agent.d/inputs.toml.old"));

            pi.root("rm -r /sys/bus/w1/devices/*");
            assertSays(
                    playbook("barn", "-e", "pith_scan=true", "-e", "pith_enable=I2C")
                            .expectExit(0),
                    "Turning on I2C",
                    "[input.host]",
                    "not in the new settings: ds18b20");
            pi.root("test -e /dev/i2c-1");
        }
    }

    @Test
    void aStepThatFailsSaysWhatToDoAndInstallsNothing() throws Exception {
        assertSays(deploy("server", "--data-budget", "10").expectExit(2), "a size such as 10MB");
        assertFails("has SSH enabled", deploy("server", "--ssh-port", Loopback.freePort()));
        try (DebianHost pi = new DebianHost(programs, folder, "attic")) {
            server.root("sudo -u pith-gateway pith-gateway enroll --host 127.0.0.1 -o - attic");
            assertFails("--replace", deploy("attic", "--gateway", "server", "--host", "127.0.0.1"));

            pi.root("printf '#!/bin/sh\\necho armv6l\\n' >/usr/bin/uname");
            assertFails("needs ARMv7", deploy("attic"));
            assertEquals("", pi.root("find /usr/bin /etc -name 'pith*'"));
        }
    }

    @Test
    void thePlaybookInstallsChangesNothingTwiceStopsAtABadReleaseAndRollsOutAGoodOne() throws Exception {
        Needs.program("ansible-playbook");
        Releases releases = new Releases(programs, folder);
        try (DebianHost first = new DebianHost(programs, folder, "first");
                DebianHost second = new DebianHost(programs, folder, "second")) {
            playbook("fleet").expectExit(0);
            assertTrue(hub.rows("first") > 0 && hub.rows("second") > 0);
            assertEquals(PLAN_SETTINGS, first.root(SHOW_PLAN));

            Running again = playbook("fleet").expectExit(0);
            assertEquals(
                    2,
                    again.out()
                            .lines()
                            .filter(line -> line.contains(" changed=0 "))
                            .count(),
                    again::toString);

            String untouched = second.root(AGENT_PID);
            Running stopped = playbook("fleet", "-e", "pith_package=" + releases.broken("98.0"))
                    .expectExit(2);
            assertTrue(stopped.out().contains("rolled back"), stopped::toString);
            assertEquals(Cli.version(), first.root(VERSION));
            assertEquals(untouched, second.root(AGENT_PID), "the second batch never began");
            awaitMoreRows("first");

            playbook("fleet", "-e", "pith_package=" + releases.working("99.0")).expectExit(0);
            assertEquals(List.of("99.0", "99.0"), List.of(first.root(VERSION), second.root(VERSION)));
        }
    }

    @Test
    void benchTunesTheBoardsServicesAndBringsBackItsReport() throws Exception {
        Path corpus = Files.createDirectories(folder.resolve("my recordings"));
        Tables.synthetic(corpus.resolve("it's the boiler.csv"), 2_000, 1);
        Path report = folder.resolve("reports/the board.md");

        programs.pith(
                        List.of("bench", "--on", "server", "--ssh-config", server.sshConfig()),
                        List.of("--quick", "--tune", "--corpus", corpus, "--report", report))
                .expectExit(0);

        assertFalse(Files.readString(report).isBlank());
        assertTrue(Files.readString(report.resolveSibling("the board.json")).contains("it's the boiler"));

        // The tuning changes only speeds, so a spoilt file is what shows that the service's user reads it.
        String tuning = "/etc/pith/tuning.properties";
        assertEquals(server.root("cat /home/pi/.config/pith/tuning.properties"), server.root("cat " + tuning));
        String said = server.root(
                "sed -i /^version/d %1$s; sudo -u pith-gateway pith-gateway --version 2>&1; rm %1$s".formatted(tuning));
        assertTrue(said.contains(tuning + " is not used"), said);
    }

    private static Running deploy(String host, Object... more) throws IOException {
        return programs.pith("deploy", host, "--ssh-config", server.sshConfig(), List.of(more));
    }

    private static Running playbook(String hosts, Object... more) throws IOException {
        Path inventory = Files.writeString(folder.resolve("inventory.yml"), """
                all:
                  hosts:
                    barn:
                  children:
                    fleet:
                      hosts: {first: , second: }
                      vars: {pith_inputs: %2$s}
                  vars:
                    ansible_ssh_common_args: -F %1$s
                    ansible_python_interpreter: /usr/bin/python3
                    ansible_pipelining: true
                    pith_gateway: server
                    pith_gateway_host: 127.0.0.1
                    pith_data_budget: 900GB
                    pith_billing_day: 31
                    pith_send_interval: none
                """.formatted(server.sshConfig(), inputs));
        ProcessBuilder command = programs.command(
                "ansible-playbook",
                "-i",
                inventory,
                "--limit=" + hosts,
                Needs.root().resolve("deploy/rollout/playbook.yml"),
                List.of(more));
        command.environment().put("LC_ALL", "C.UTF-8");
        command.environment().put("ANSIBLE_HOME", folder.resolve("ansible").toString());
        return programs.start(command);
    }

    private static void awaitMoreRows(String device) throws Exception {
        long before = hub.rows(device);
        Await.until(device + " reports again", () -> hub.rows(device) > before);
    }

    private static void answer(Running command, String question, String answer) throws Exception {
        command.awaitOutput(question);
        command.stdin().write((answer + "\n").getBytes(UTF_8));
        command.stdin().flush();
    }

    private static void assertSays(Running command, String... texts) {
        for (String text : texts) {
            assertTrue((command.out() + command.err()).contains(text), () -> text + " is not in " + command);
        }
    }

    private static void assertFails(String advice, Running command) throws InterruptedException {
        assertTrue(command.expectExit(1).err().contains(advice), command::toString);
    }
}
