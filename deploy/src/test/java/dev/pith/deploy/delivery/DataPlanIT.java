package dev.pith.deploy.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.fixture.GatewayProcess;
import dev.pith.deploy.fixture.Running;
import dev.pith.deploy.fixture.Tables;
import dev.pith.deploy.fixture.WithPrograms;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.testing.Mosquitto;
import dev.pith.testing.MqttPeer;
import dev.pith.testing.Relay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The settings about the link, with real programs. */
@Tag("slow")
class DataPlanIT extends WithPrograms {
    @Test
    void aSlowDeviceHangsUpAndSendsAtOnceWhenALimitIsCrossedOrItIsAsked() throws Exception {
        GatewayProcess gateway = programs.gateway(folder.resolve("data"));
        Running agent = agent(gateway.brokerUrl(), """
                flush-interval = "100ms"
                send-interval = "6h"
                [input.tank]
                type = "lines"
                send-when = { level = { above = 900 } }
                """);
        write(agent, "level\n100\n");
        agent.await("the first row is stored", () -> stored(gateway) == 1);
        agent.await("it has hung up", () -> command("status").out().contains("hung up until the next send"));

        write(agent, "200\n300\n");
        agent.await("they are synced", () -> command("status", "--json").out().contains("\"backlogRows\":2,"));
        assertEquals(1, stored(gateway));
        write(agent, "950\n");
        agent.await("the crossing is stored", () -> stored(gateway) == 4);

        agent.await("it has hung up", () -> command("status").out().contains("hung up until the next send"));
        write(agent, "960\n");
        agent.await("it is synced", () -> !command("status", "--json").out().contains("\"backlogRows\":0,"));
        command("send");
        assertEquals(5, stored(gateway));
    }

    @Test
    void rowsThatCannotFitTheBudgetAreNamedAtTheGatewayWithARemedy() throws Exception {
        GatewayProcess gateway = programs.gateway(folder.resolve("data"));
        Running agent = agent(gateway.brokerUrl(), """
                flush-interval = "500ms"
                data-budget = "1MB"
                [input.air]
                type = "simulated"
                kind = "weather"
                period = "10ms"
                """);
        agent.await(
                "the gateway is told", () -> gateway.get("/api/v1/devices/pi").contains("It would fit with"));
        assertTrue(command("status").out().contains("do not fit the data-budget of 1.0 MB"));
    }

    @Test
    void aBacklogOfLongFramesPassesABrokerThatAllowsOnlySmallPackets() throws Exception {
        Path table = Tables.synthetic(folder.resolve("rows.csv"), 3_000, 1);
        try (Mosquitto broker = Mosquitto.start(folder, "max_packet_size 2000");
                Relay older = new Relay(broker.port(), Relay.Mode.REFUSE_MQTT_5);
                MqttPeer listener = MqttPeer.connect(Broker.at(BrokerUrl.parse(broker.url())), "pith/#")) {
            GatewayProcess gateway = programs.gatewayOn(broker.url(), folder.resolve("data"));
            programs.replay(broker.url(), "announced", table).expectExit(0);
            Tables.assertSameRows(table, gateway.rows("announced", "rows"));

            Path settings = Files.writeString(folder.resolve("small.toml"), "broker.max-message = \"256B\"\n");
            programs.replay(older.url(), "told", table, "--config", settings).expectExit(0);
            Tables.assertSameRows(table, gateway.rows("told", "rows"));
            assertTrue(listener.received.stream()
                    .filter(sent -> sent.topic().startsWith("pith/told/"))
                    .allMatch(sent -> sent.topic().length() + sent.payload().length < 250));

            programs.replay(broker.url(), "short", table, "--rows-per-frame", 10)
                    .expectExit(0);
            Path capture = Files.write(
                    folder.resolve("capture.txt"),
                    listener.received.stream()
                            .map(sent -> sent.topic() + " " + HexFormat.of().formatHex(sent.payload()))
                            .toList());
            String report =
                    programs.pith("inspect", "--summary", capture).expectExit(0).out();
            assertTrue(report.contains("Rows: 9,000. No damage."), report);
        }
    }

    private Running agent(String brokerUrl, String settings) throws IOException {
        Path file = Files.writeString(folder.resolve("agent.toml"), settings);
        return programs.pith("agent", "--config", file, "--broker", brokerUrl, "--device", "pi", "--state", "state");
    }

    private Running command(Object... words) throws Exception {
        return programs.pith("agent", List.of(words), "--state", "state").expectExit(0);
    }

    private static void write(Running agent, String lines) throws IOException {
        agent.stdin().write(lines.getBytes(UTF_8));
        agent.stdin().flush();
    }

    private static long stored(GatewayProcess gateway) throws Exception {
        return gateway.rows("pi", "tank").lines().count() - 1;
    }
}
