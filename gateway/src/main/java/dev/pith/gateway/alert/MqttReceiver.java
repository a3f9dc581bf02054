package dev.pith.gateway.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.gateway.output.ConfirmedPublisher;
import dev.pith.gateway.query.Notice;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Publishes each notice as JSON on one topic. */
final class MqttReceiver implements Receiver {
    private final Broker broker;
    private final String topic;
    private @Nullable ConfirmedPublisher publisher;

    MqttReceiver(Settings table) {
        broker = Broker.read(table);
        topic = table.string("topic").orElse("pith/alerts");
        if (!topic.matches("[\\w.-]{1,64}(/[\\w.-]{1,64}){0,6}")) {
            throw table.error(
                    "topic",
                    "must be up to seven levels of letters, digits, '.', '-' and '_', such as \"pith/alerts\".");
        }
    }

    @Override
    public void send(Notice notice) throws IOException, InterruptedException {
        if (publisher == null) {
            publisher = new ConfirmedPublisher(broker);
        }
        if (!publisher.publish(message(notice)) && !publisher.publish(message(notice.withoutList()))) {
            throw new RejectedException("It is larger than " + broker.url() + " takes. Allow messages of 8 KiB there.");
        }
    }

    private Publication message(Notice notice) {
        return Publication.atLeastOnce(topic, NoticeText.json(notice).getBytes(UTF_8));
    }

    @Override
    public void close() {
        if (publisher != null) {
            publisher.close();
        }
    }
}
