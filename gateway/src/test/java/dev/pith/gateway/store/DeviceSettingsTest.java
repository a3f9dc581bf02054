package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.query.SettingStatus;
import dev.pith.gateway.store.settings.SettingQueue;
import dev.pith.gateway.store.write.IngestStore.Transaction;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.RemoteSetting;
import dev.pith.io.protocol.SettingAnswer;
import dev.pith.io.protocol.TaggedFields;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(StoreFixture.Engine.class)
class DeviceSettingsTest extends StoreFixture {
    DeviceSettingsTest(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void meet() throws IOException {
        sender("pi").send(counting(START, 1, 0, 1));
        tell(SettingAnswer.NONE);
    }

    @Test
    void settingsAreOfferedOneByOneUntilEachIsAnswered() throws IOException {
        set("send-interval=5m", "input.air.period=1s");
        assertEquals(List.of("input.air.period=1s PENDING", "send-interval=5m PENDING"), states());

        assertEquals("send-interval=5m", answer(""));
        assertEquals("input.air.period=1s", answer("No such input."));

        assertTrue(offer().isEmpty());
        assertEquals(List.of("input.air.period=1s REFUSED No such input.", "send-interval=5m APPLIED"), states());
    }

    @Test
    void aDeviceThatHasLostItsSettingsGetsAgainWhatWasInForce() throws IOException {
        set("send-interval=5m", "billing-day=3");
        answer("");
        answer("");
        set("send-interval=1h", "billing-day=");
        answer("No.");
        answer("");
        assertEquals(List.of("send-interval=1h REFUSED No. 5m"), states());

        tell(SettingAnswer.NONE);

        assertEquals(
                List.of("send-interval=5m", "send-interval=1h", "billing-day="),
                List.of(answer(""), answer(""), answer("")));
        assertEquals(List.of("send-interval=1h APPLIED"), states());
    }

    @Test
    void aRestoredGatewayOffersAllAgainToADeviceThatHasTakenLaterSettings() throws IOException {
        set("send-interval=5m");
        answer("");

        tell(new SettingAnswer(START, false, ""));

        assertEquals("send-interval=5m", answer(""));
        assertTrue(offer().isEmpty());
    }

    @Test
    void anAgentThatTakesNoSettingsIsSentNoneAndIsNotShownAsPending() throws IOException {
        try (Transaction transaction = store.begin()) {
            transaction.clearStatus("pi");
            transaction.commit();
        }
        set("send-interval=5m");

        assertTrue(offer().isEmpty());
        assertEquals(List.of(), store.settingQueue().takeAnnouncements());
        assertEquals(
                SettingStatus.State.UNSUPPORTED, readings.settings("pi").get(0).state());
        tell(SettingAnswer.NONE);
        assertEquals("send-interval=5m", answer(""));
    }

    @Test
    void aNewSettingIsAnnouncedOnceUnderTheNameThatTheDeviceListensOn() {
        store.devices().rename("pi", "shed");
        store.settings().set(List.of("shed"), List.of(RemoteSetting.parse("billing-day=3")));

        SettingQueue.Announcement announcement =
                store.settingQueue().takeAnnouncements().get(0);

        assertEquals("pi", announcement.sender());
        assertEquals("billing-day=3", announcement.fields().text(FieldTag.SETTING));
        assertEquals(List.of(), open(settings("")).settingQueue().takeAnnouncements());
    }

    @Test
    void aDeviceThatIsExpectedStaysUnseenWhileItsSettingWaits() {
        store.devices().expect(List.of("pi", "shed"));
        store.settings().set(List.of("shed"), List.of(RemoteSetting.parse("billing-day=3")));

        assertTrue(store.devices().exists("pi"));
        assertFalse(store.devices().exists("shed"));
        assertEquals(List.of(), store.settingQueue().takeAnnouncements());
        assertEquals(
                SettingStatus.State.PENDING, store.settings().of("shed").get(0).state());
    }

    @Test
    void aPasswordIsNeverShownAndIsKeptOnlyUntilItIsAnswered() throws IOException {
        set("new-password=correct-horse");
        assertEquals(List.of("new-password= PENDING"), states());

        assertEquals("new-password=correct-horse", answer(""));
        tell(SettingAnswer.NONE);

        assertEquals(0, count("setting WHERE value <> ''"));
        assertEquals(List.of("new-password= APPLIED"), states());
    }

    private void set(String... settings) {
        store.settings()
                .set(
                        List.of("pi"),
                        Stream.of(settings).map(RemoteSetting::parse).toList());
    }

    private TaggedFields offer() throws IOException {
        try (Transaction transaction = store.begin()) {
            return transaction.offeredSetting("pi");
        }
    }

    /** Answers what is on offer, and returns that. */
    private String answer(String refusal) throws IOException {
        TaggedFields offer = offer();
        tell(new SettingAnswer(offer.count(FieldTag.SETTING_SERIAL), false, refusal));
        return offer.text(FieldTag.SETTING);
    }

    private void tell(SettingAnswer answer) throws IOException {
        try (Transaction transaction = store.begin()) {
            transaction.updateStatus("pi", TaggedFields.NONE.with(FieldTag.SETTING_ANSWER, answer.toText()));
            transaction.commit();
        }
    }

    private List<String> states() {
        return readings.settings("pi").stream()
                .map(each -> (each.key() + "=" + each.value() + " " + each.state() + " " + each.reason() + " "
                                + each.inForce())
                        .strip())
                .toList();
    }
}
