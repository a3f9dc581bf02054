package dev.pith.agent.cli;

import dev.pith.agent.remote.RemoteState;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.status.StatusSocket;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.LoginRefusedException;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.settings.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Tries the broker without disturbing a running agent, which a second login under its client-id would put out. */
final class BrokerCheck {
    private BrokerCheck() {}

    /**
     * Returns a line that says what was reached.
     *
     * @throws UserException with the cause and the remedy
     */
    static String run(AgentSettings settings) throws IOException, InterruptedException {
        Broker broker = settings.broker().orElseThrow(() -> new UserException(AgentSettings.NO_BROKER));
        LinkOptions options = LinkOptions.named(settings.device())
                .subscribing(settings.topics().ack(settings.device()));
        List<Secret> passwords = RemoteState.load(settings.state()).logins(broker);
        String id = broker.clientId();
        if (id == null) {
            return MqttLink.check(broker, options, passwords);
        }
        String standIn = id + "-check";
        try {
            return MqttLink.check(broker.withClientId(standIn), options, passwords) + " It logged in as " + standIn
                    + ".";
        } catch (LoginRefusedException e) {
            // The broker's rules may allow only the one identifier.
            Path state = settings.state();
            if (Files.exists(state) && !Files.isWritable(state)) {
                throw new UserException(
                        e.getMessage() + " That was as " + standIn + ", since an agent may be running as " + id + ".",
                        e);
            }
            if (StatusSocket.ask(state, StatusSocket.Request.JSON)
                    .filter(status -> status.matches("(?s).*\"connected\" ?: ?true.*"))
                    .isEmpty()) {
                return MqttLink.check(broker, options, passwords);
            }
            return "Reached " + broker.url() + ", which refuses " + standIn + ". The running agent is connected, and is"
                    + " left alone, so the login as " + id + " was not tried.";
        }
    }
}
