package dev.pith.gateway.web;

/** Ends a request with an error for the client. The message names the cause and the remedy. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The status of an answer. In lower case, the name is its "error" field. */
    enum Kind {
        INVALID(400),
        TOO_LARGE(400),
        UNAUTHORIZED(401),
        FORBIDDEN(403),
        NOT_FOUND(404),
        METHOD_NOT_ALLOWED(405),
        BUSY(429),
        INTERNAL(500),
        UNAVAILABLE(503);

        final int status;

        Kind(int status) {
            this.status = status;
        }
    }

    final Kind kind;

    Refusal(Kind kind, String message) {
        super(message, null, false, false);
        this.kind = kind;
    }

    static Refusal invalid(String message) {
        return new Refusal(Kind.INVALID, message);
    }
}
