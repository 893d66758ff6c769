using static RadioTools.Wavecard.WavecardCommands;

namespace RadioTools.Wavecard;

/// <summary>Every frame of the card's serial protocol, with its layout.</summary>
internal static class WavecardCommandTable
{
    public static WavecardCommand[] Build() =>
        [.. Handshake(), .. Sending(), .. Receiving(), .. Settings(), .. Tests()];

    private static Field Status => Field.Byte("Status").Means("0 is success.");

    private static Field Address => WavecardAddress.Field.Means("The distant module.");

    private static Field Payload => Field.Bytes("Payload", 0, MaxPayload).Means("The bytes that travel by radio.");

    // csharpier-ignore
    private static WavecardCommand[] Handshake() =>
    [
        From("ERROR", Error, Kinds.Error, "The card does not know the command.",
            Field.Choice("Cause", 1, "UnknownCommand").Optional().Means("Why the frame was refused.")),
        From("ACK", Ack, Kinds.Ack, "The last frame arrived whole."),
        From("NAK", Nak, Kinds.Nack, "The last frame arrived damaged, and should be sent again."),
    ];

    // csharpier-ignore
    private static WavecardCommand[] Sending()
    {
        var group = Field.Byte("Group").Or(0xFF).Means("The group that is addressed; 255 is every module.");
        Field[] toOne = [Address, Payload];
        Field[] toGroup = [group, Field.Reserved(5), Payload];
        return
        [
            Send("SEND_FRAME", SendFrame, "Sends to one module, and waits for its answer.", toOne),
            From("RES_SEND_FRAME", FrameSent, Kinds.Response, "The card's answer to any request to send.", Status),
            Send("SEND_MESSAGE", SendMessage, "Sends to one module, and waits for no answer.", toOne),
            Send("SEND_BROADCAST_RESPONSE", AnswerBroadcast, "Answers a broadcast that this card received.", toOne),
            Send("SEND_POLLING", SendPolling, "Asks each module of the PollingRoute in turn.", Payload),
            Send("SEND_BROADCAST", SendBroadcast, "Sends to a group, and collects the answers.", toGroup),
            Send("SEND_BROADCAST_MESSAGE", SendBroadcastMessage, "Sends to a group, and waits for no answer.", toGroup),
            .. Pair("SEND_SERVICE", SendService, Effect.Acts,
                "Asks a module's radio itself, such as for its type or firmware.", toOne, [Status], usesRadio: true),
        ];
    }

    // csharpier-ignore
    private static WavecardCommand[] Receiving()
    {
        Field[] counted =
        [
            Status.Means("1 says that more than 255 frames came, and the rest were dropped."),
            Field.Byte("Total").Means("How many frames the card has to pass on."),
            Field.Byte("Index").Means("Counts down from the total; 1 is the last."),
            Address,
            Payload,
        ];
        Field[] relayed =
        [
            Address,
            Field.Byte("Repeaters").Taking("1 to 3").Means("How many repeaters the frame came through."),
            Field.Bytes("Rest", 0, 170).Means("The repeaters' addresses, then the payload."),
        ];
        Field[] failure =
        [
            Field.Choice("Mode", 1, "Direct", "Relayed").Means("How the request was sent."),
            Field.Choice("Cause", 1, "NoRadioAcknowledge", "NoAnswer").Means("What did not come."),
            Field.Byte("Repeater").Taking("0 to 3").Optional().Means("The silent repeater; 0 is the module itself."),
        ];

        static WavecardCommand Heard(string name, int number, string description, params Field[] fields) =>
            From(name, number, Kinds.Received, description, fields);

        return
        [
            Heard("RECEIVED_FRAME", ReceivedFrame, "What a module sent.", Address, Payload),
            From("RECEPTION_ERROR", ReceptionError, Kinds.Error, "A module or repeater stayed silent.", failure),
            Heard("RECEIVED_FRAME_POLLING", ReceivedPolling, "One module's result of a poll.",
                Status.Means("0 is an answer, and 1 a silent module."), Address, Payload),
            Heard("RECEIVED_BROADCAST_RESPONSE", ReceivedBroadcastAnswer, "One answer to a broadcast.", counted),
            Heard("RECEIVED_FRAME_RELAYED", ReceivedRelayed, "What a module sent, with its route.", relayed),
            Heard("RECEIVED_MULTIFRAME", ReceivedMultiframe, "One part of a long answer.", counted),
            From("END_MESSAGE_EXCHANGE", EndOfMessage, Kinds.Control, "A message is out, and the card is free again.",
                Status.Optional()),
            Heard("RECEIVED_BROADCAST_FRAME", ReceivedBroadcast, "A broadcast from another module.", Address, Payload),
            Heard("SERVICE_RESPONSE", ServiceResponse, "A module's answer to a service request.", Address, Payload),
        ];
    }

    // csharpier-ignore
    private static WavecardCommand[] Settings()
    {
        var parameter = Field.Byte("Parameter").Means("The parameter's number.") with
        {
            Read = bytes => WavecardParameters.Numbered(bytes[0])?.Name ?? (object)(int)bytes[0],
        };
        var written = Field.Bytes("Value", 1, WavecardParameters.LongestValue).Means("The new value, as it is stored.");
        var read = Field.Bytes("Value", 0, WavecardParameters.LongestValue + 1)
            .Means("The stored value. Some cards put the parameter's number before it.");
        var mode = WavecardParameters.ModeField("Mode");
        var power = WavecardParameters.PowerField;
        var autocorrection = WavecardParameters.AutocorrectionField;
        var channel = WavecardParameters.ChannelField;
        var unknown = Field.Bytes("Data", 0, WavecardCodec.MaxData).Means("Bytes whose layout is not published.");

        static WavecardCommand[] Sets(string name, int number, string description, params Field[] request) =>
            Pair(name, number, Effect.Sets, description, request, [Status]);

        static WavecardCommand[] Reads(string name, int number, string description, params Field[] reply) =>
            Pair(name, number, Effect.Reads, description, [], reply);

        return
        [
            .. Sets("WRITE_RADIO_PARAM", WriteParameter, "Writes a numbered parameter.", parameter, written),
            .. Pair("CHANGE_UART_BDRATE", ChangeBaudRate, Effect.Acts, "Changes the baud rate after this exchange.",
                [WavecardParameters.BaudField], [Status]),
            .. Sets("CHANGE_TX_POWER", WriteTxPower, "Sets the output power.", power),
            .. Sets("WRITE_AUTOCORR_STATE", WriteAutocorrection, "Turns autocorrection on or off.", autocorrection),
            .. Pair("READ_RADIO_PARAM", ReadParameter, Effect.Reads, "Reads a numbered parameter.",
                [parameter], [Status, read]),
            .. Reads("READ_TX_POWER", ReadTxPower, "Reads the output power.", power),
            .. Reads("READ_AUTOCORR_STATE", ReadAutocorrection, "Tells whether autocorrection is on.",
                Status, autocorrection.Optional()),
            .. Sets("SELECT_CHANNEL", WriteChannel, "Sets the channel.", channel),
            .. Reads("READ_CHANNEL", ReadChannel, "Reads the channel.", Status, channel.Optional()),
            .. Sets("SELECT_PHYCONFIG", WriteMode, "Sets the physical mode.", mode),
            .. Reads("READ_PHYCONFIG", ReadMode, "Reads the physical mode.", Status, mode.Optional()),
            .. Sets("SELECT_SECOND_AWAKE_PHYCONFIG", WriteSecondMode, "Sets a second mode for waking up.", mode),
            .. Reads("READ_SECOND_AWAKE_PHYCONFIG", ReadSecondMode, "Reads the second mode for waking up.", unknown),
            .. Reads("FIRMWARE_VERSION", Firmware, "Reads the card's firmware version and physical mode.",
                [.. WavecardApplication.Firmware.Fields]),
        ];
    }

    // csharpier-ignore
    private static WavecardCommand[] Tests()
    {
        var rssi = Field.Byte("Rssi").Taking("0 to 47").Means("The signal level, on a scale on which 47 is 100 %.");
        var test = Field.Choice("Mode", 0, "Receive", "Carrier", "Modulated", "Standby")
            .Means("What the radio does. Carrier and Modulated transmit without a pause, and jam the band.");
        return
        [
            .. Pair("READ_REMOTE_RSSI", RemoteRssi, Effect.Reads, "Tells how well a module hears this card.",
                [Address], [rssi], usesRadio: true),
            .. Pair("READ_LOCAL_RSSI", LocalRssi, Effect.Reads, "Tells how well this card hears a module.",
                [Address], [rssi], usesRadio: true),
            new("MODE_TEST", TestMode, Effect.Destroys, new(test))
            {
                Aliases = ["TestMode"],
                Description = "Puts the radio in a test mode.",
            },
        ];
    }

    private static WavecardCommand Request(
        string name,
        int number,
        Effect effect,
        string description,
        Field[] fields
    ) => new($"REQ_{name}", number, effect, new(fields)) { Aliases = [name], Description = description };

    private static WavecardCommand Send(string name, int number, string description, params Field[] fields) =>
        Request(name, number, Effect.Acts, description, fields) with
        {
            Answer = FrameSent,
            UsesRadio = true,
        };

    private static WavecardCommand From(
        string name,
        int number,
        string kind,
        string description,
        params Field[] fields
    ) => new(name, number, Effect.Reads, new(fields)) { Kind = kind, Description = description };

    private static WavecardCommand[] Pair(
        string name,
        int number,
        Effect effect,
        string description,
        Field[] request,
        Field[] reply,
        bool usesRadio = false
    ) =>
        [
            Request(name, number, effect, description, request) with
            {
                Answer = number + 1,
                UsesRadio = usesRadio,
            },
            From($"RES_{name}", number + 1, Kinds.Response, $"The card's answer to REQ_{name}.", reply),
        ];
}
