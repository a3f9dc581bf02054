package dev.pith.agent.cli;

import static dev.pith.agent.sensor.Expect.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.running.Agent;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.bme280.EmulatedBme280;
import dev.pith.agent.sensor.board.EmulatedPi;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.settings.Flags;
import dev.pith.io.cli.Cli;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.testing.Await;
import dev.pith.testing.Loopback;
import dev.pith.testing.Mosquitto;
import dev.pith.testing.Relay;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** What the person at the device types, and sees. */
class CommandsTest extends OnEmulatedPi {
    private String output;

    @BeforeEach
    void runInRealTime() throws IOException {
        pi = new EmulatedPi(pi.board.file(""), Ticker.SYSTEM);
        pi.plug(0x77, new EmulatedBme280(Ticker.SYSTEM));
    }

    private int run(String... arguments) {
        StringWriter text = new StringWriter();
        CommandLine line = Cli.commandLine(new AgentMain(pi.board));
        int status =
                line.setOut(new PrintWriter(text)).setErr(new PrintWriter(text)).execute(arguments);
        output = text.toString();
        return status;
    }

    private String[] command(String name, String toml, int port) throws IOException {
        String state = "longer-than-a-socket-address/".repeat(4);
        pi.write("agent.toml", "device = 'pi'\nstate = '" + state + "'\n" + toml);
        return new String[] {name, "--config=" + pi.board.file("agent.toml"), "--broker=tcp://127.0.0.1:" + port};
    }

    @Test
    void whatScanPrintsPassesCheck() throws Exception {
        pi.write("sys/bus/w1/devices/28-0316a2794aff/w1_slave", "72 01 4b 46 7f ff 0e 10 57 : crc=57 YES\n");
        pi.write("sys/class/hwmon/hwmon0/name", "cpu_thermal\n");
        pi.write("sys/class/hwmon/hwmon0/temp1_input", "48312\n");
        pi.write("sys/class/hwmon/hwmon1/name", "w1_slave_temp\n");
        pi.write("sys/class/hwmon/hwmon1/temp1_input", "23125\n");
        Files.createSymbolicLink(
                pi.board.file("sys/class/hwmon/hwmon1/device"), pi.board.file("sys/bus/w1/devices/28-0316a2794aff"));
        assertEquals(0, run("scan"));
        assertFalse(output.contains("w1_slave_temp"), "the DS18B20 is listed once");

        try (Mosquitto broker = Mosquitto.start(pi.board.file("broker"))) {
            assertEquals(0, run(command("check", output, broker.port())), () -> output);
        }
        assertSays(
                output,
                "ok      input bme280: temperature 25.08 °C, pressure 1006.53 hPa, humidity",
                "ok      input ds18b20: probe1 23.1250 °C",
                "ok      input cpu_thermal: temp1 48.312 °C",
                "ok      broker: Connected");
    }

    @Test
    void aPinsLevelIsKnownAsOneAndACountOfPulsesIsNot() throws IOException {
        String[] check = command("check", "[input.gpio]\nlevels.door = 17\npulses.rain = 27", 1);
        AgentSettings settings = AgentSettings.read(CommandLine.populateCommand(new Flags(), check[1]), pi.board);
        assertEquals(List.of("door"), settings.streams().get(0).stream().input().levels());
    }

    @Test
    void scanFailsAloudWhenI2cIsOff() throws Exception {
        Files.delete(pi.board.file("dev/i2c-1"));
        assertEquals(1, run("scan"));
        assertSays(output, "[input.host]", "pith: I2C is off", "do_i2c 0", "pith: 1-Wire is off");
    }

    @Test
    void checkReportsEveryFailureAndNotOnlyTheFirst() throws Exception {
        String toml = "[input.sht4x]\n[input.bme280]\naddress = 0x77\nmax-error.temprature = 0.1\n[input.host]";
        assertEquals(1, run(command("check", toml, Loopback.freePort())));
        assertSays(
                output,
                "FAILED  input sht4x: Nothing answers at 0x44",
                "line 6: input.bme280.max-error.temprature is not a channel. The nearest is temperature.",
                "ok      input host",
                "FAILED  broker: Cannot use tcp://127.0.0.1");
    }

    @ParameterizedTest
    @CsvSource({"PASS, It logged in as fixed-check", "ONE_CLIENT, the login as fixed was not tried"})
    @Tag("slow")
    void checkLeavesARunningAgentWithAFixedClientIdAlone(Relay.Mode mode, String words) throws Exception {
        try (Mosquitto mosquitto = Mosquitto.start(pi.board.file("broker"));
                Relay relay = new Relay(mosquitto.port(), mode)) {
            String toml = "[broker]\nclient-id = 'fixed'\n[input.mqtt]\nurl = '%s'\ntopic = 't'\nclient-id = 'reader'"
                    .formatted(mosquitto.url());
            String[] check = command("check", toml, BrokerUrl.parse(relay.url()).port());
            AgentSettings settings =
                    AgentSettings.read(CommandLine.populateCommand(new Flags(), check[1], check[2]), pi.board);
            Agent agent = new Agent(settings, settings.broker().orElseThrow(), pi.board);
            FutureTask<Void> running = new FutureTask<>(() -> {
                agent.run();
                return null;
            });
            new Thread(running).start();
            try {
                Await.until("it is connected", () -> run("status", check[1]) == 0 && output.contains(", connected"));
                assertEquals(0, run(check), () -> output);
                assertSays(output, words, "input mqtt: not tried");
                assertFalse(mosquitto.log().contains("already connected"), mosquitto.log());
            } finally {
                agent.stop();
                running.get();
            }
        }
    }

    @Test
    void statusShowsTheBacklogWhileTheBrokerIsAwayAndAfterTheAgentHasStopped() throws Exception {
        String toml = "flush-interval = '50ms'\n[input.bme280]\naddress = 0x77\nperiod = '20ms'\n[input.ina219]";
        String[] status = command("status", toml, Loopback.freePort());
        assertEquals(1, run(status));
        assertSays(output, "No agent has run");

        AgentSettings settings =
                AgentSettings.read(CommandLine.populateCommand(new Flags(), status[1], status[2]), pi.board);
        Agent agent = new Agent(settings, settings.broker().orElseThrow(), pi.board);
        FutureTask<Void> running = new FutureTask<>(() -> {
            agent.run();
            return null;
        });
        new Thread(running).start();
        try {
            Await.until(
                    "rows wait and the absent chip shows",
                    () -> run(status) == 0 && output.matches("(?s).*Backlog +[1-9].*bme280: ok.*ina219: failing.*"));
            assertSays(
                    output,
                    "running as pi",
                    "not connected",
                    "Last ack  none yet",
                    "First reading: temperature 25.08 °C",
                    "Nothing answers at 0x40");
            assertEquals(0, run("status", status[1], "--json"));
            assertSays(output, "{\"running\":true,", "\"lastAck\":null", "{\"name\":\"ina219\",\"state\":\"failing\"");
        } finally {
            agent.stop();
            running.get();
        }
        assertEquals(1, run(status));
        assertTrue(output.matches("(?s).*not running.*Backlog +[1-9].*"), output);
    }

    @ParameterizedTest
    @CsvSource({
        "--device=pi, --broker URL",
        "--broker=http://x, tcp://host:1883",
        "--rows-per-frame=0, from 1 to",
        "--stdin=a --replay=b.csv, not both"
    })
    void wrongUsageExitsWith2(String arguments, String remedy) {
        assertEquals(2, run(arguments.split(" ")));
        assertSays(output, remedy);
    }
}
