package dev.pith.gateway.store.block;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.frame.ValueType;
import dev.pith.gateway.query.ChannelInfo;
import dev.pith.gateway.query.StoreException;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.store.summary.Part;
import dev.pith.gateway.store.summary.TimeShift;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The counts and the latest value of each channel of a stream. They are stored as JSON, so that SQL can read them. */
public final class ChannelTotals {
    /** Beyond this, the channels that a stream had first are no longer listed. Their rows stay. */
    static final int MAX_CHANNELS = 2048;

    /** No time zone explains a row that is further ahead than this, so it is the latest only if there is no other kind. */
    private static final long MISDATED_MILLIS = TimeUnit.DAYS.toMillis(1);

    private static final JsonFactory JSON = new JsonFactory();
    private static final Channel UNREAD = Channel.ofInteger("unread", "");

    /** How each channel's object starts. */
    private static final String OPENING = "{\"name\":";

    private static final class Total {
        Channel channel;
        long values;
        long bits;

        // The latest value, its true time, and what is needed to work that out again.
        @Nullable
        Number latest;

        long millis;
        long trackId;
        long recordedTime;

        Total(Channel channel) {
            this.channel = channel;
        }
    }

    private final Map<String, Total> totals = new LinkedHashMap<>();

    /** Ingest does this for each stream of each message, so no tree is built. */
    public static ChannelTotals parse(String text) {
        ChannelTotals parsed = new ChannelTotals();
        try (JsonParser json = JSON.createParser(text)) {
            json.nextToken();
            while (json.nextToken() == JsonToken.START_OBJECT) {
                Total total = readTotal(json);
                parsed.totals.put(total.channel.name(), total);
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new StoreException("The list of a stream's channels is damaged. Restore a backup.", e);
        }
        return parsed;
    }

    private static Total readTotal(JsonParser json) throws IOException {
        String name = "";
        String unit = "";
        String type = "";
        int scale = 0;
        double maxError = 0;
        String latest = null;
        boolean isExact = false;
        Total total = new Total(UNREAD);
        for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
            json.nextToken();
            switch (field) {
                case "name" -> name = json.getText();
                case "unit" -> unit = json.getText();
                case "type" -> type = json.getText();
                case "scale" -> scale = json.getIntValue();
                case "maxError" -> maxError = json.getValueAsDouble();
                case "values" -> total.values = json.getLongValue();
                case "bits" -> total.bits = json.getLongValue();
                case "latest" -> latest = json.getText();
                case "exact" -> isExact = true;
                case "millis" -> total.millis = json.getLongValue();
                case "track" -> total.trackId = json.getLongValue();
                case "recorded" -> total.recordedTime = json.getLongValue();
                default -> json.skipChildren();
            }
        }
        total.channel = new Channel(name, unit, ValueType.valueOf(type), scale, maxError);
        if (latest != null) {
            total.latest = isExact ? new BigDecimal(latest) : Double.valueOf(latest);
        }
        return total;
    }

    /** Cuts stored JSON down to one channel, without parsing it. Quotes in a name are escaped, so none can mislead. */
    public static String only(String channel, byte[] utf8) {
        // Taken as one character for each byte, the text is copied and not decoded, which is most of the time saved.
        String json = new String(utf8, StandardCharsets.ISO_8859_1);
        byte[] name = new String(JsonStringEncoder.getInstance().quoteAsString(channel)).getBytes(UTF_8);
        int start = json.indexOf(OPENING + '"' + new String(name, StandardCharsets.ISO_8859_1) + '"');
        if (start < 0) {
            return "[]";
        }
        int end = json.indexOf("}," + OPENING, start);
        return "[" + new String(utf8, start, (end < 0 ? utf8.length - 1 : end + 1) - start, UTF_8) + "]";
    }

    public String toJson() {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartArray();
            for (Total total : totals.values()) {
                writeTotal(json, total);
            }
            json.writeEndArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static void writeTotal(JsonGenerator json, Total total) throws IOException {
        Channel channel = total.channel;
        json.writeStartObject();
        json.writeStringField("name", channel.name());
        json.writeStringField("unit", channel.unit());
        json.writeStringField("type", channel.type().name());
        json.writeNumberField("values", total.values);
        json.writeNumberField("bits", total.bits);
        if (channel.scale() > 0) {
            json.writeNumberField("scale", channel.scale());
        }
        if (channel.maxError() > 0) {
            json.writeNumberField("maxError", channel.maxError());
        }
        if (total.latest != null) {
            json.writeStringField("latest", total.latest.toString());
            json.writeNumberField("millis", total.millis);
            json.writeNumberField("track", total.trackId);
            json.writeNumberField("recorded", total.recordedTime);
        }
        if (total.latest instanceof BigDecimal) {
            json.writeBooleanField("exact", true);
        }
        json.writeEndObject();
    }

    /** Adds rows. If their times are suspect, the value recorded last is taken for the latest. */
    public void add(
            Rows rows, int[] channelBits, long trackId, TimeShift timeShift, boolean timeSuspect, long nowMillis) {
        int newestRow = timeSuspect ? rows.size() - 1 : newest(rows, row -> true, timeShift, nowMillis);
        List<Channel> channels = rows.schema().channels();
        for (int i = 0; i < channels.size(); i++) {
            Channel channel = channels.get(i);
            Total total = totalOf(channel);
            total.channel = channel;
            total.bits += channelBits[i];
            total.values += rows.size() - rows.missingCount(i);
            if (rows.missingCount(i) == rows.size()) {
                continue;
            }
            int index = i;
            int row = rows.isMissing(newestRow, i)
                    ? newest(rows, any -> !rows.isMissing(any, index), timeShift, nowMillis)
                    : newestRow;
            long millis = timeShift.millis(rows.time(row));
            // A latest value of the future gives way to whichever is stored next.
            boolean wasEarly =
                    total.millis > nowMillis + ChannelInfo.Latest.AHEAD_MILLIS && millis <= nowMillis + MISDATED_MILLIS;
            if (total.latest == null || timeSuspect || wasEarly || supersedes(millis, total.millis, nowMillis)) {
                total.latest = ChannelInfo.valueOf(rows, row, i);
                total.trackId = trackId;
                total.recordedTime = rows.time(row);
                total.millis = millis;
            }
        }
        while (totals.size() > MAX_CHANNELS) {
            totals.remove(totals.keySet().iterator().next());
        }
    }

    /** Adds the totals of an origin that wrote after this one. */
    public void add(ChannelTotals later, long nowMillis) {
        for (Total other : later.totals.values()) {
            Total total = totalOf(other.channel);
            total.channel = other.channel;
            total.values += other.values;
            total.bits += other.bits;
            if (other.latest != null && (total.latest == null || supersedes(other.millis, total.millis, nowMillis))) {
                total.latest = other.latest;
                total.millis = other.millis;
            }
        }
    }

    /** Takes off values that were deleted from a range, and forgets any latest value that lay in it. */
    public void remove(StreamSchema schema, long[] values, TimeRange range) {
        for (int i = 0; i < values.length; i++) {
            Total total = totals.get(schema.channels().get(i).name());
            if (total != null && values[i] > 0) {
                long left = Math.max(0, total.values - values[i]);
                total.bits = Math.round((double) total.bits * left / Math.max(1, total.values));
                total.values = left;
                total.latest = range.contains(total.millis) ? null : total.latest;
            }
        }
    }

    /** The channels that have no latest value. */
    public List<String> withoutLatest() {
        return totals.values().stream()
                .filter(total -> total.latest == null)
                .map(total -> total.channel.name())
                .toList();
    }

    /** Makes the last finite value in a part of a block, if there is one, its channel's latest, unless that is newer. */
    public void setLatest(String channel, Part part, StoredBlock block) {
        Total total = totals.get(channel);
        if (total != null
                && part.count() > 0
                && (total.latest == null || block.timeShift().millis(part.lastTime()) >= total.millis)) {
            total.latest = part.last();
            total.trackId = block.trackId();
            total.recordedTime = part.lastTime();
            total.millis = block.timeShift().millis(part.lastTime());
        }
    }

    public void retime(long trackId, TimeShift timeShift) {
        for (Total total : totals.values()) {
            if (total.trackId == trackId) {
                total.millis = timeShift.millis(total.recordedTime);
            }
        }
    }

    public List<ChannelInfo> describe() {
        return totals.values().stream()
                .map(total -> new ChannelInfo(
                        total.channel,
                        total.values,
                        total.bits,
                        total.latest == null ? null : new ChannelInfo.Latest(total.millis, total.latest)))
                .toList();
    }

    /** The row with the newest time among some, of which there is at least one. Of equals it is the last. */
    private static int newest(Rows rows, IntPredicate among, TimeShift timeShift, long nowMillis) {
        int newest = -1;
        long newestMillis = 0;
        for (int row = 0; row < rows.size(); row++) {
            long millis = timeShift.millis(rows.time(row));
            if (among.test(row) && (newest < 0 || supersedes(millis, newestMillis, nowMillis))) {
                newest = row;
                newestMillis = millis;
            }
        }
        return newest;
    }

    private static boolean supersedes(long millis, long otherMillis, long nowMillis) {
        boolean misdated = millis > nowMillis + MISDATED_MILLIS;
        boolean otherMisdated = otherMillis > nowMillis + MISDATED_MILLIS;
        return otherMisdated || (!misdated && millis >= otherMillis);
    }

    private Total totalOf(Channel channel) {
        return totals.computeIfAbsent(channel.name(), name -> new Total(channel));
    }
}
