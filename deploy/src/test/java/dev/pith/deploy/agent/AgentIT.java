package dev.pith.deploy.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.fixture.GatewayProcess;
import dev.pith.deploy.fixture.Programs;
import dev.pith.deploy.fixture.Running;
import dev.pith.testing.Await;
import dev.pith.testing.Needs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Live inputs, through a real agent and a real gateway. */
class AgentIT {
    @TempDir
    private static Path folder;

    private static Programs programs;
    private static GatewayProcess gateway;

    @BeforeAll
    static void startGateway() throws Exception {
        programs = new Programs(folder);
        gateway = programs.gateway(folder.resolve("data"));
    }

    @AfterAll
    static void stop() {
        programs.close();
    }

    private static ProcessBuilder agent(String device, String toml, Object... more) throws IOException {
        Path config = Files.writeString(folder.resolve(device + ".toml"), toml);
        return programs.pithCommand(
                "agent",
                "--config",
                config,
                "--broker",
                gateway.brokerUrl(),
                "--device",
                device,
                "--state",
                device,
                List.of(more));
    }

    private static List<String[]> rows(String device, String stream) throws Exception {
        return gateway.rows(device, stream)
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    private static Running start(ProcessBuilder command, String javaOptions) throws IOException {
        command.environment().merge("PITH_JAVA_OPTS", " " + javaOptions, String::concat);
        return programs.start(command);
    }

    @Test
    void aRunningAgentKeepsNoParsersAndLoadsNoneOfJavasCostlyParts() throws Exception {
        Running agent = start(agent("lean", "health = false", "--stdin", "in"), "-Xlog:class+load,class+unload");
        agent.stdin().write("a,b\n1,2\n".getBytes(UTF_8));
        agent.stdin().close();
        String log = agent.expectExit(0).out();
        assertTrue(log.contains("unloading class org.tomlj.Toml "));
        for (String costly :
                List.of("picocli.CommandLine", "java.text.SimpleDateFormat", "java.util.logging.LogManager")) {
            assertFalse(log.contains(" " + costly + " source"), costly);
        }
    }

    @Test
    @Tag("slow")
    void inputsThatMightNotFitTheHeapAreRefusedAtTheStartAndRunWithTheHeapThatIsAdvised() throws Exception {
        StringBuilder toml = new StringBuilder("flush-interval = '1s'\n");
        for (int input = 0; input < 12; input++) {
            toml.append("[input.wide").append(input).append("]\ntype = 'simulated'\nchannels = 512\n");
        }
        String refusal =
                start(agent("wide", toml.toString()), "-Xmx32m").expectExit(1).err();
        Matcher advice = Pattern.compile("PITH_JAVA_OPTS=(-Xmx\\d+m)").matcher(refusal);
        assertTrue(advice.find(), refusal);

        Running agent = start(agent("wide", toml.toString()), advice.group(1));
        for (int input = 0; input < 12; input++) {
            String route = GatewayProcess.rowsRoute("wide", "wide" + input);
            agent.await(
                    "its rows arrive",
                    () -> gateway.request(route).body().lines().count() > 1);
        }
        assertEquals(0, agent.terminate());
    }

    @Test
    @Tag("slow")
    void aSplitIntoMoreThanTheHeapHoldsCostsOnlyTheStreamsThatCameLast() throws Exception {
        Running agent = start(agent("split", "[input.in]\ntype = 'lines'\nsplit = 'id'"), "-Xmx32m");
        String fields = IntStream.range(0, 200)
                .mapToObj(field -> ", \"f" + field + "\": 1")
                .collect(joining());
        try (OutputStream pipe = agent.stdin()) {
            for (int line = 0; line <= 400; line++) {
                pipe.write(("{\"id\": \"s" + line % 400 + "\"" + fields + "}\n").getBytes(UTF_8));
            }
        }
        String log = agent.expectExit(0).err();
        assertTrue(
                Pattern.compile("Input in: Stream in.s\\d+ is left out.*-Xmx")
                        .matcher(log)
                        .find(),
                log);
        assertEquals(2, rows("split", "in.s0").size());
    }

    @Test
    void aPipesRowsArriveExactAsItsChannelsChangeAndItsEndEndsTheAgent() throws Exception {
        Running agent = programs.start(agent("pipe", "", "--stdin", "script"));
        try (OutputStream pipe = agent.stdin()) {
            pipe.write("""
                    {"time": 1700000000000, "count": 9007199254740993, "t": 21}
                    {"time": 1700000001000, "t": 21.5, "door": "ON"}
                    Traceback (most recent call last):
                    {"time": 1700000002000, "count": 9007199254740995}
                    """.getBytes(UTF_8));
        }
        agent.expectExit(0);
        assertEquals("""
                time,count,t,door
                1700000000000,9007199254740993,21,
                1700000001000,,21.5,1
                1700000002000,9007199254740995,,
                """, gateway.rows("pipe", "script"));
    }

    @Test
    void sigtermSendsTheOpenRowsWithinTheirBoundsAndTheHealthOfEachInput() throws Exception {
        Path notices = folder.resolve("notices");
        programs.start(programs.command(Needs.program("socat"), "-u", "UNIX-RECV:notify", "CREATE:" + notices))
                .await("systemd's socket is there", () -> Files.exists(folder.resolve("notify")));
        Needs.program("systemd-notify");
        ProcessBuilder command = agent("live", """
                flush-interval = "1h"
                [input.exact]
                type = "simulated"
                period = "10ms"
                [input.rough]
                type = "simulated"
                period = "10ms"
                max-error = { wind_speed = 0.5 }
                [input.absent]
                type = "hwmon"
                device = "no such device"
                """);
        command.environment().putAll(Map.of("NOTIFY_SOCKET", folder + "/notify", "WATCHDOG_USEC", "2000000"));
        Running agent = programs.start(command);
        agent.await("the watchdog is fed", () -> Files.readString(notices).contains("WATCHDOG=1"));
        agent.await("the failure shows at the gateway", () -> {
            List<String> lines = gateway.rows("live", "health").lines().toList();
            int column = List.of(lines.get(0).split(",")).indexOf("absent.state");
            return lines.get(lines.size() - 1).split(",")[column].equals("2");
        });
        Matcher counted = Pattern.compile("exact: ok, ([\\d,]+) rows")
                .matcher(programs.pith("agent", "status", "--state", "live")
                        .expectExit(0)
                        .out());
        assertTrue(counted.find());

        assertEquals(0, agent.terminate(), agent::toString);

        long sampled = Long.parseLong(counted.group(1).replace(",", ""));
        Await.until("every row has arrived", () -> rows("live", "exact").size() >= sampled);
        List<String[]> exact = rows("live", "exact");
        List<String[]> rough = rows("live", "rough");
        double worst = 0;
        for (int row = 0; row < Math.min(exact.size(), rough.size()); row++) {
            assertEquals(exact.get(row)[1], rough.get(row)[1]); // The same seed gives the same temperature.
            worst = Math.max(
                    worst, Math.abs(Double.parseDouble(exact.get(row)[4]) - Double.parseDouble(rough.get(row)[4])));
        }
        assertTrue(worst > 0 && worst <= 0.5 + 1e-9, "wind_speed moved by " + worst);
    }
}
