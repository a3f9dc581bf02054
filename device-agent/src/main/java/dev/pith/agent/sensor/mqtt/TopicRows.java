package dev.pith.agent.sensor.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.fields.Entry;
import dev.pith.agent.sensor.fields.FieldSettings;
import dev.pith.agent.sensor.fields.Fields;
import dev.pith.agent.sensor.fields.Unread;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.record.Field;
import dev.pith.io.record.FieldRecord;
import dev.pith.io.record.RecordParser;
import java.util.ArrayList;
import java.util.List;

/** Makes rows of messages. Each holds JSON, other records a line each, or one bare value. */
final class TopicRows {
    /** A bridge also publishes maps and lists of its devices, which would fill a stream with channels. */
    private static final int MAX_UNCHOSEN_BYTES = 64 << 10;

    /** Under a wildcard, topics that hold only text may well come first. */
    private static final int TEXT_MESSAGES = 5;

    private final TopicFilter filter;
    private final Fields fields;
    private final Unread unread;
    private final int maxBytes;

    TopicRows(TopicFilter filter, FieldSettings settings) {
        this.filter = filter;
        this.fields = new Fields(settings);
        this.unread = new Unread(
                fields,
                filter.hasWildcard() ? TEXT_MESSAGES : 0,
                "Publish a number, JSON or name:value pairs, or set states.");
        this.maxBytes = settings.choosesFields() ? RecordParser.MAX_RECORD_CHARS : MAX_UNCHOSEN_BYTES;
    }

    Fields fields() {
        return fields;
    }

    int maxBytes() {
        return maxBytes;
    }

    void read(Publication message, long arrivedNanos, Readings out) {
        // collectd ends each payload with a NUL.
        String text = new String(message.payload(), UTF_8)
                .replaceAll("\uFEFF|\0+$", "")
                .strip();
        List<Entry> entries = new ArrayList<>();
        RecordParser parser = new RecordParser(
                new RecordParser.Handler() {
                    @Override
                    public void record(FieldRecord record) {
                        entries.add(Entry.of(record));
                    }

                    @Override
                    public void damaged(long position, String problem) {
                        out.fault(problem);
                    }
                },
                fields::standsAlone);
        boolean taken = false;
        for (String part : text.startsWith("{") || text.startsWith("[")
                ? List.of(text)
                : text.lines().toList()) {
            taken |= parser.line(part, arrivedNanos);
        }
        parser.finish();
        if (!taken) {
            entries.add(Entry.of(List.of(new Field("", text)), arrivedNanos));
        } else if (entries.isEmpty() && (text.startsWith("$") || text.startsWith("!"))) {
            unread.addSentence(text, out);
        }
        String topic = message.topic();
        String lastLevel = topic.substring(topic.lastIndexOf('/') + 1);
        for (Entry entry : entries) {
            if (fields.accept(entry.onTopic(filter.wildLevelsOf(topic), lastLevel), out)) {
                unread.understood();
            } else {
                unread.add(text, arrivedNanos, out);
            }
        }
    }
}
