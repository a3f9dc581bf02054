package dev.pith.io.cli;

/** A failure that the user can mend. Its message names the cause and the remedy, and is all that the user sees. */
public class UserException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UserException(String message) {
        super(message);
    }

    public UserException(String message, Throwable cause) {
        super(message, cause);
    }
}
