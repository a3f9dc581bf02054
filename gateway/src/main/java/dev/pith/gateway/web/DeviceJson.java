package dev.pith.gateway.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.pith.gateway.output.ExactJson;
import dev.pith.gateway.query.ChannelPath;
import dev.pith.gateway.query.DataUse;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.io.protocol.FailingInput;
import dev.pith.io.protocol.FieldTag;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes a device's status, and its latest values. */
final class DeviceJson {
    private DeviceJson() {}

    /** Writes the fields of an object that the caller has begun. */
    static void writeFields(JsonGenerator json, DeviceStatus device) throws IOException {
        json.writeStringField("name", device.name());
        json.writeStringField("state", word(device.presence()));
        json.writeNumberField("lastSeen", device.lastSeenMillis());
        json.writeNumberField("rows", device.rows());
        json.writeNumberField("bytes", device.bytes());
        json.writeNumberField("jsonBytes", device.jsonBytes());
        json.writeNumberField("backlogBytes", device.backlogBytes());
        json.writeNumberField("gaps", device.gaps());
        json.writeNumberField("lostRows", device.lostRows());
        json.writeStringField("clock", word(device.clock()));
        json.writeBooleanField("nameClash", device.nameClash());
        json.writeStringField("pace", word(device.sendMode()));
        json.writeNumberField("intervalSeconds", device.intervalSeconds());
        json.writeNumberField("nextDue", device.nextDueMillis());
        json.writeArrayFieldStart("failing");
        for (FailingInput input : device.failing()) {
            json.writeStartObject();
            json.writeStringField("input", input.name());
            json.writeStringField("cause", input.cause());
            json.writeEndObject();
        }
        json.writeEndArray();
        writeDataUse(json, device.dataUse());
        json.writeStringField("notice", device.told().text(FieldTag.NOTICE));
        json.writeStringField("agentVersion", device.told().text(FieldTag.AGENT_VERSION));
        json.writeStringField("board", device.told().text(FieldTag.BOARD));
    }

    static void writeReading(JsonGenerator json, DeviceStatus device, ChannelPath.Reading reading) throws IOException {
        json.writeStartObject();
        json.writeStringField("stream", reading.stream().name());
        json.writeStringField("channel", reading.channel().name());
        json.writeStringField("unit", reading.channel().unit());
        json.writeNumberField("time", reading.latest().timeMillis());
        json.writeFieldName("value");
        ExactJson.writeNumber(json, reading.latest().value());
        json.writeBooleanField(
                "stale", device.isStale(reading.stream(), reading.latest().timeMillis()));
        json.writeEndObject();
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static void writeDataUse(JsonGenerator json, @Nullable DataUse use) throws IOException {
        if (use == null) {
            json.writeNullField("dataUse");
            return;
        }
        json.writeObjectFieldStart("dataUse");
        json.writeNumberField("monthBytes", use.monthBytes());
        json.writeNumberField("forecastBytes", use.forecastBytes());
        json.writeFieldName("budgetBytes");
        if (use.budgetBytes() > 0) {
            json.writeNumber(use.budgetBytes());
        } else {
            json.writeNull();
        }
        json.writeNumberField("monthEnd", use.monthEndMillis());
        json.writeBooleanField("overBudget", use.isOverBudget());
        json.writeEndObject();
    }
}
