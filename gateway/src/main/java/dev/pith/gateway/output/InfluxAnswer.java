package dev.pith.gateway.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * InfluxDB's answer to a write, in the words of any of its versions.
 *
 * @param dropped present if it has stored all the lines but so many
 * @param retryAfter how long it asks to be left alone, or zero
 */
record InfluxAnswer(int status, String error, OptionalLong dropped, Duration retryAfter) {
    static final InfluxAnswer STORED = new InfluxAnswer(204, "", OptionalLong.empty(), Duration.ZERO);

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_ERROR_CHARS = 2_048;
    private static final Pattern DROPPED = Pattern.compile("partial write.*dropped[= ]([1-9]\\d{0,8})", Pattern.DOTALL);

    /** A 400 may also come from a wrong URL or a proxy, for which no row must be given up. */
    private static final Pattern ABOUT_LINES = Pattern.compile(
            "partial write|unable to parse '|parsing failed|line protocol|\\bline(\\(s\\)|_number|.?\\d)|type conflict"
                    + "|schema conflict|invalid column type|but write has type|retention period"
                    + "|exceed.* (columns|tables)",
            Pattern.CASE_INSENSITIVE);

    /** In versions 1 and 2, in 3 Core and Enterprise, and in the hosted editions of 3. */
    private static final List<Pattern> CONFLICTS = Stream.of(
                    "input field \"(?<field>.+?)\" on measurement \"(?<table>.+?)\" is type \\w+, already exists as type ",
                    "(?<table>)invalid column type for column '(?<field>.+?)', expected ",
                    "(?:table (?<table>.+?), )?column (?<field>.+?) is type (?=\\S+ but write has type)")
            .map(start -> Pattern.compile(start + "(?:\\w+::)*(?<type>\\w+)"))
            .toList();

    /** @param measurement null if InfluxDB has not named it */
    record Conflict(@Nullable String measurement, String field, String existingType) {}

    static InfluxAnswer of(int status, HttpHeaders headers, String body) {
        String error = body;
        OptionalLong dropped = OptionalLong.empty();
        try {
            // Version 2 puts its complaint under "message", and the others under "error". Version 3 adds the lines.
            JsonNode json = JSON.readTree(body);
            JsonNode lines = json.path("data");
            error = json.path(json.has("message") ? "message" : "error").asText("no reason given")
                    + lines.findValuesAsText("error_message").stream()
                            .distinct()
                            .map(message -> "; " + message)
                            .collect(Collectors.joining());
            if (lines.isArray() && !lines.isEmpty() && error.startsWith("partial write")) {
                dropped = OptionalLong.of(lines.size());
            }
        } catch (JsonProcessingException e) {
            // A proxy may answer anything, and a long answer has been cut short.
        }
        error = error.substring(0, Math.min(error.length(), MAX_ERROR_CHARS)).replaceAll("[\\p{Cntrl}]+", " ");
        Matcher count = DROPPED.matcher(error);
        return new InfluxAnswer(
                status,
                error.strip(),
                count.find() ? OptionalLong.of(Long.parseLong(count.group(1))) : dropped,
                HttpSender.retryAfter(headers));
    }

    boolean isStored() {
        return status == 204;
    }

    /** Whether it finds fault with some of the lines, and would do so again. */
    boolean blamesLines() {
        return (status == 400 || status == 422) && ABOUT_LINES.matcher(error).find();
    }

    /** Whether a field was of the wrong type. If two types are new in one request, it does not say which field. */
    boolean isTypeConflict() {
        return error.contains("field type conflict") || !conflicts().isEmpty();
    }

    List<Conflict> conflicts() {
        String plain = error.replace("\\\"", "\"");
        return CONFLICTS.stream()
                .flatMap(pattern -> {
                    Matcher found = pattern.matcher(plain);
                    return Stream.generate(() -> found).takeWhile(Matcher::find).map(InfluxAnswer::conflict);
                })
                .toList();
    }

    private static Conflict conflict(Matcher found) {
        String table = Objects.requireNonNullElse(found.group("table"), "");
        return new Conflict(table.isEmpty() ? null : table, found.group("field"), found.group("type"));
    }
}
