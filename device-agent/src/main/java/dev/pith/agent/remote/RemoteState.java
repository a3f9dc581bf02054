package dev.pith.agent.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.io.cli.Cli;
import dev.pith.io.cli.UserException;
import dev.pith.io.disk.PrivateFiles;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.protocol.RemoteSetting;
import dev.pith.io.protocol.SettingAnswer;
import dev.pith.io.settings.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the gateway has set, as the state folder keeps it: a line for each part, in a file that only its owner may read.
 *
 * @param settings those in force, by key
 * @param passwords those from the gateway, the one to try first coming first
 * @param enrolment a hash of the password in the device's own settings when these were given
 */
public record RemoteState(
        SettingAnswer answer, Map<String, RemoteSetting> settings, List<Secret> passwords, int enrolment) {
    static final RemoteState NONE = new RemoteState(SettingAnswer.NONE, Map.of(), List.of(), 0);

    static final String FILE = "remote-settings.v1";

    private static final Logger LOG = LoggerFactory.getLogger(RemoteState.class);

    /** A gateway that was restored from a backup knows only an earlier one. */
    private static final int MAX_PASSWORDS = 4;

    /** Takes what it can of a damaged file, and then asks the gateway for all settings again. */
    public static RemoteState load(Path folder) {
        Path file = folder.resolve(FILE);
        if (Files.notExists(file)) {
            return NONE;
        }
        SettingAnswer answer = SettingAnswer.NONE;
        Map<String, RemoteSetting> settings = new LinkedHashMap<>();
        List<Secret> passwords = new ArrayList<>();
        int enrolment = 0;
        boolean isDamaged = false;
        for (String line : lines(file)) {
            String rest = line.substring(line.indexOf(' ') + 1);
            try {
                switch (line.split(" ", 2)[0]) {
                    case "enrolment" -> enrolment = Integer.parseInt(rest);
                    case "password" -> passwords.add(new Secret(rest));
                    case "set" -> {
                        RemoteSetting setting = RemoteSetting.parse(rest);
                        settings.put(setting.key(), setting);
                    }
                    case "answer" -> answer = SettingAnswer.parse(rest).orElse(SettingAnswer.NONE);
                    default -> isDamaged = true;
                }
            } catch (UserException | NumberFormatException e) {
                isDamaged = true;
            }
        }
        if (isDamaged) {
            LOG.warn("{} is damaged, so the gateway is asked for its settings again.", file);
        }
        settings.values().removeIf(setting -> setting.value().isEmpty());
        return new RemoteState(isDamaged ? SettingAnswer.NONE : answer, settings, passwords, enrolment);
    }

    /** The answer comes last, so a file that was cut short has none. */
    void save(Path folder) throws IOException {
        StringBuilder text = new StringBuilder("enrolment " + enrolment + "\n");
        passwords.forEach(
                password -> text.append("password ").append(password.reveal()).append('\n'));
        settings.values()
                .forEach(setting -> text.append("set ").append(setting.toText()).append('\n'));
        text.append("answer ").append(answer.toText()).append('\n');
        PrivateFiles.write(folder.resolve(FILE), text.toString());
    }

    RemoteState with(SettingAnswer newAnswer) {
        return new RemoteState(newAnswer, settings, passwords, enrolment);
    }

    /** An empty value takes the key out. */
    RemoteState with(RemoteSetting setting) {
        Map<String, RemoteSetting> changed = new LinkedHashMap<>(settings);
        changed.put(setting.key(), setting);
        changed.values().removeIf(each -> each.value().isEmpty());
        return new RemoteState(answer, changed, passwords, enrolment);
    }

    RemoteState withoutSettings() {
        return new RemoteState(answer, Map.of(), passwords, enrolment);
    }

    /** The one that works comes second, so that no number of passwords that do not can push it out. */
    RemoteState withPassword(Secret password, Secret working, Broker own) {
        List<Secret> kept = Stream.concat(Stream.of(password, working), logins(own).stream())
                .map(Secret::reveal)
                .distinct()
                .limit(MAX_PASSWORDS)
                .map(Secret::new)
                .toList();
        return new RemoteState(answer, settings, kept, enrolmentOf(own));
    }

    /** The passwords to try, in order. A new one in the device's own settings ends those from the gateway. */
    public List<Secret> logins(Broker own) {
        return Stream.concat(
                        enrolment == enrolmentOf(own) ? passwords.stream() : Stream.empty(),
                        Stream.ofNullable(own.password()))
                .map(Secret::reveal)
                .distinct()
                .map(Secret::new)
                .toList();
    }

    private static int enrolmentOf(Broker own) {
        return own.password() == null ? 0 : own.password().reveal().hashCode();
    }

    private static List<String> lines(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8).lines().toList();
        } catch (IOException e) {
            LOG.warn("The settings from the gateway cannot be read. {}", Cli.explain(e));
            return List.of();
        }
    }
}
