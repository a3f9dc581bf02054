package dev.pith.agent.remote;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.settings.Flags;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.protocol.SettingAnswer;
import dev.pith.io.settings.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemoteStateTest {
    /** A sample of version 1, which never changes. */
    private static final String SAMPLE = """
            enrolment 96665734
            password from-gateway
            set send-interval=5m
            set input.air.period=2s
            set input.air.send-when.temperature.above=off
            answer 1798107935 No such input.
            """;

    private static final Broker BROKER =
            Broker.at(BrokerUrl.parse("tcp://127.0.0.1:1")).withLogin("pi", new Secret("enrol"));

    @TempDir
    Path folder;

    @Test
    void theSampleIsInForceAtTheNextStartAndWinsOverTheFile() throws IOException {
        RemoteControl remote =
                start("send-interval = '1s'\n[input.air]\ntype = 'simulated'\nsend-when.temperature.above = 3");

        StreamSettings air = remote.overrides().streams().get(0);
        assertEquals(Duration.ofMinutes(5), remote.overrides().plan().sendInterval());
        assertEquals(Duration.ofSeconds(2), air.stream().input().rowPeriod());
        assertEquals(List.of(), air.sendWhen());
        assertEquals("from-gateway", remote.broker().password().reveal());
        RemoteState.load(folder).save(folder);
        assertEquals(SAMPLE, Files.readString(folder.resolve(RemoteState.FILE)));
    }

    @Test
    void whatNoLongerFitsOrIsNoLongerAllowedDoesNotKeepTheAgentFromStarting() throws IOException {
        assertEquals(
                List.of("send-interval=5m"),
                start("[input.other]\ntype = 'simulated'").settings());
        assertEquals(
                List.of(),
                start("remote-settings = false\n[input.air]\ntype = 'simulated'")
                        .settings());
    }

    @Test
    void aFileThatIsCutShortAnywhereLoadsAndAsksForAllSettingsAgain() throws IOException {
        for (int length = 0; length < SAMPLE.indexOf("answer"); length++) {
            Files.writeString(folder.resolve(RemoteState.FILE), SAMPLE.substring(0, length));
            assertEquals(SettingAnswer.NONE, RemoteState.load(folder).answer());
        }
    }

    @Test
    void noNumberOfNewPasswordsPushesOutTheOneThatWorksAndANewEnrolmentEndsThem() {
        RemoteState state = RemoteState.NONE;
        for (int i = 0; i < 10; i++) {
            state = state.withPassword(new Secret("new" + i), new Secret(i == 0 ? "enrol" : "new0"), BROKER);
        }
        assertEquals(List.of("new9", "new0", "new8", "new7", "enrol"), logins(state, BROKER));
        assertEquals(List.of("again"), logins(state, BROKER.withLogin("pi", new Secret("again"))));
    }

    private RemoteControl start(String toml) throws IOException {
        Files.writeString(folder.resolve(RemoteState.FILE), SAMPLE);
        Flags flags = new Flags();
        flags.device = "pi";
        flags.state = folder;
        flags.configs.add(Files.writeString(folder.resolve("agent.toml"), toml));
        Board board = Board.local();
        return new RemoteControl(AgentSettings.read(flags, board), BROKER, board.ticker());
    }

    private static List<String> logins(RemoteState state, Broker broker) {
        return state.logins(broker).stream().map(Secret::reveal).toList();
    }
}
