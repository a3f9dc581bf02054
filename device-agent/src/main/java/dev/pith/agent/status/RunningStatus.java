package dev.pith.agent.status;

import static dev.pith.agent.status.StatusText.count;
import static dev.pith.agent.status.StatusText.line;

import dev.pith.agent.recorder.Delivery;
import dev.pith.agent.recorder.DeliveryStatus;
import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.spool.Backlog;
import dev.pith.agent.uplink.LinkUse;
import dev.pith.io.mqtt.Broker;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** What a running agent says of itself. */
public record RunningStatus(
        String device,
        String broker,
        DeliveryStatus delivery,
        List<InputStatus> inputs,
        Map<String, FirstRow> firstRows,
        List<String> remoteSettings) {
    /** Answers {@code pith agent status} until it is closed. */
    public static Closeable serve(
            AgentSettings settings,
            Broker broker,
            Delivery delivery,
            Supplier<List<InputStatus>> inputs,
            Map<String, FirstRow> firstRows,
            Supplier<List<String>> remoteSettings)
            throws IOException {
        return StatusSocket.serve(
                settings.state(),
                request -> request == StatusSocket.Request.SEND
                        ? send(delivery)
                        : CompletableFuture.completedFuture(new RunningStatus(
                                        settings.device(),
                                        broker.url().toString(),
                                        delivery.status(),
                                        inputs.get(),
                                        firstRows,
                                        remoteSettings.get())
                                .in(request, System.currentTimeMillis())));
    }

    private static CompletableFuture<String> send(Delivery delivery) {
        return delivery.sendNow()
                .copy()
                .completeOnTimeout(false, StatusSocket.SEND_TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .thenApply(
                        arrived -> arrived
                                ? StatusSocket.SENT
                                : "Some rows still wait, and the agent goes on trying. "
                                        + Objects.requireNonNullElse(
                                                delivery.status().problem(),
                                                "The link is slow, or the data-budget has no room now. See 'pith agent status'."));
    }

    private String in(StatusSocket.Request form, long nowMillis) {
        Backlog backlog = new Backlog(delivery.backlogBytes(), delivery.backlogRows(), delivery.lastAckMillis());
        return form == StatusSocket.Request.JSON ? json(backlog) + "\n" : text(backlog, nowMillis);
    }

    private String text(Backlog backlog, long nowMillis) {
        LinkUse link = delivery.link();
        StringBuilder text = new StringBuilder()
                .append(line("Agent", "running as " + device))
                .append(line(
                        "Broker",
                        broker
                                + (delivery.connected()
                                        ? ", connected"
                                        : link.isResting() ? ", hung up until the next send" : ", not connected")))
                .append(StatusText.backlogLines(backlog, nowMillis))
                .append(line(
                        "So far",
                        count(delivery.rowsRecorded()) + " rows recorded, " + count(delivery.rowsDropped())
                                + " dropped, " + count(delivery.bytesSent()) + " bytes sent"))
                .append(line("Pace", pace(link)))
                .append(line(
                        "Data",
                        StatusText.size(link.monthBytes()) + " this month, and " + StatusText.size(link.forecastBytes())
                                + " by its end"
                                + (link.budgetBytes() > 0 ? ", of " + StatusText.size(link.budgetBytes()) : "")))
                .append(line("Clock", word(delivery.clock())));
        if (delivery.damagedBytes() > 0) {
            text.append(line("Damage", count(delivery.damagedBytes()) + " bytes of the spool could not be read"));
        }
        if (delivery.problem() != null) {
            text.append(line("Problem", delivery.problem()));
        }
        remoteSettings.forEach(setting -> text.append(line("Gateway", "has set " + setting)));
        for (InputStatus input : inputs) {
            text.append(line(
                    "Input",
                    input.name() + ": " + word(input.state()) + ", " + count(input.rows()) + " rows, "
                            + count(input.errors()) + " errors, " + count(input.missed()) + " missed"));
            firstReading(input).ifPresent(reading -> text.append(line("", "First reading: " + reading)));
            if (!input.problem().isEmpty()) {
                text.append(line("", "Last error: " + input.problem()));
            }
        }
        return text.toString();
    }

    private StatusJson json(Backlog backlog) {
        return StatusText.json(true, backlog)
                .put("device", device)
                .put("broker", broker)
                .put("connected", delivery.connected())
                .put("acknowledgedSinceStart", delivery.acknowledgedSinceStart())
                .put("rowsRecorded", delivery.rowsRecorded())
                .put("rowsDropped", delivery.rowsDropped())
                .put("damagedBytes", delivery.damagedBytes())
                .put("bytesSent", delivery.bytesSent())
                .put("pace", word(delivery.link().mode()))
                .put("intervalSeconds", delivery.link().intervalSeconds())
                .put("nextSendSeconds", delivery.link().nextSendSeconds())
                .put("monthBytes", delivery.link().monthBytes())
                .put("forecastBytes", delivery.link().forecastBytes())
                .put(
                        "budgetBytes",
                        delivery.link().budgetBytes() > 0 ? delivery.link().budgetBytes() : null)
                .put("clock", word(delivery.clock()))
                .put("problem", delivery.problem())
                .put("remoteSettings", remoteSettings)
                .put("inputs", inputs.stream().map(this::json).toList());
    }

    private StatusJson json(InputStatus input) {
        return new StatusJson()
                .put("name", input.name())
                .put("state", word(input.state()))
                .put("rows", input.rows())
                .put("errors", input.errors())
                .put("missed", input.missed())
                .put("problem", input.problem().isEmpty() ? null : input.problem())
                .put("firstReading", firstReading(input).orElse(null));
    }

    private Optional<String> firstReading(InputStatus input) {
        return Optional.ofNullable(firstRows.get(input.name())).flatMap(FirstRow::text);
    }

    private static String pace(LinkUse link) {
        String next = "; the next send is in " + StatusText.span(Duration.ofSeconds(link.nextSendSeconds()));
        String every = "every " + StatusText.span(Duration.ofSeconds(link.intervalSeconds()));
        return switch (link.mode()) {
            case EACH_FLUSH -> "at each flush";
            case LIVE -> "at each flush, while someone is watching";
            case INTERVAL -> every + next;
            case BUDGET -> every + ", to last the month" + next;
            case RATIONED -> every + ", with the latest values ahead of rows that must wait" + next;
        };
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
