package dev.pith.gateway.query;

/**
 * One message to the receivers, about alerts of one rule that have started or ended together.
 *
 * @param id rises with each notice; 0 until it is stored
 * @param event "started", "ended" or "test"
 * @param alertsJson the first of its {@code count} alerts, as the array that a receiver gets
 */
public record Notice(
        long id, long atMillis, String rule, String event, long count, String title, String text, String alertsJson) {
    /** The same with an empty array of alerts, which is most of a large notice. */
    public Notice withoutList() {
        return new Notice(id, atMillis, rule, event, count, title, text, "[]");
    }
}
