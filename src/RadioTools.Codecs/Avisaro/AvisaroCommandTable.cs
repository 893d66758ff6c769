using static RadioTools.Avisaro.AvisaroTextCommands;
using static RadioTools.Effect;

namespace RadioTools.Avisaro;

/// <summary>The commands whose syntax is published. A text command's fields are the words after it, in order.</summary>
internal static class AvisaroCommandTable
{
    public const string AddressForm = "a dotted IPv4 address";
    public const string SequenceForm = @"1 to 15 characters with no space; \ddd is a decimal byte";

    private const int LastFileHandle = FirstTcpHandle - 1;
    private const int SendDataNumber = 0x84;

    public static readonly CommandSpec[] TextCommands = [.. Network(), .. Files(), .. Module()];

    /// <summary>The one packet whose number is published.</summary>
    public static CommandSpec SendData
    {
        get
        {
            var handle = Field.BigWord("Handle", 0, LastHandle).Means("The open connection.");
            var data = Field.Bytes("Data", 0, int.MaxValue).Means("The bytes to send.");
            var row = Row("SendData", Acts, "Sends bytes on an open connection.", handle, data);
            return row with { Number = SendDataNumber };
        }
    }

    // csharpier-ignore
    private static CommandSpec[] Network()
    {
        var tcp = Number("Handle", FirstTcpHandle, FirstUdpHandle - 1, "A free number to know the connection by.");
        var udp = Number("Handle", FirstUdpHandle, LastHandle, "A free number to know the channel by.");
        var open = Number("Handle", 0, LastHandle, "An open file, connection or channel.");
        var peer = Word("Address", AddressForm, "The other end.");
        var remote = Number("RemotePort", 1, ushort.MaxValue, "The port at the other end.");
        var local = Number("LocalPort", 1, ushort.MaxValue, "The module's own port.");
        var delay = Word("Delay", "a number of ms", "How long STREAM gathers data before it sends.").In("ms").Optional();
        var wait = Keyword("Wait", "Holds the answer until there is a connection.", "WAIT").Optional();
        var checksums = Keyword("Checksums", "Whether sent datagrams carry a checksum.", "ON", "OFF").Optional();
        var item = Keyword("Item", "What to set.", "LOCAL", "GW", "MASK", "DNS", "DHCP");
        var value = Word("Value", $"{AddressForm}; for DHCP, OFF, AUTO, AUTOCL, CLIENT or SERVER", "The new value.");
        return
        [
            Row("SSTAT?", Reads, "Lists the sockets with their handles and states."),
            Row("PING", Reads, "Tells whether a host answers.", peer),
            Row("CONNECT", Acts, "Opens a TCP connection. WAIT needs a delay before it.",
                tcp, peer, remote, delay, wait),
            Row("LISTEN", Acts, "Waits for a TCP connection. With WAIT, the module is deaf until one comes.",
                tcp, local, delay, wait),
            Row("UDP", Acts, "Opens a UDP channel.", udp, peer, remote, local, delay, checksums),
            Row("CLOSE", Acts, "Closes a handle, and drops its unread data. ALL closes the files alone.",
                open.Taking("0 to 300, or ALL")),
            Row("STREAM", Acts, "Passes a handle's data through unchanged, until the stop sequence.",
                open, Number("Other", 0, LastHandle, "A second handle for the transfer.").Optional()),
            Row("IP", Destroys, "Sets an address of the module, or its DHCP role.", item, value),
        ];
    }

    // csharpier-ignore
    private static CommandSpec[] Files()
    {
        var file = Number("Handle", 0, LastFileHandle, "The number that the file is known by.");
        var path = Word("Path", "8.3 names with / between them", "A file or folder on the SD card.");
        var count = Word("Count", "a number of bytes", "How much to read.").In("bytes");
        var offset = Word("Offset", "a number of bytes", "The place, from the file's start.").In("bytes");
        var sector = Word("Sector", "a sector's number", "The sector of the SD card.");
        return
        [
            Row("OPEN?", Reads, "Lists the handles of the open files."),
            Row("DIR", Reads, "Lists a folder, with the sizes of its files.", path.Optional()),
            Row("FSTAT?", Reads, "Tells the card's size and free space, or a file's size and date.", path.Optional()),
            Row("OPEN", Acts, "Opens an existing file for reading.", file, path),
            Row("NEW", Acts, "Makes a file, and opens it for writing. The name must be free.", file, path),
            Row("READ", Acts, "Gives the next bytes of an open file.", file, count),
            Row("WRITE", Acts, "Writes text to a file that is open for writing.",
                file, Word("Text", "printable ASCII", "What to write.")),
            Row("POS", Acts, "Moves to a place in an open file.", file, offset),
            Row("MKDIR", Acts, "Makes a folder.", path),
            Row("MOVE", Acts, "Renames or moves a file or folder, from firmware 4.57.",
                path, Word("NewPath", "8.3 names with / between them", "Its new name and place.")),
            Row("RS", Acts, "Gives the 512 raw bytes of a sector.", sector),
            Row("WS", Destroys, "Writes the next 512 bytes on the line to a sector, whatever they are.", sector),
        ];
    }

    // csharpier-ignore
    private static CommandSpec[] Module()
    {
        Field[] time =
        [
            Number("Year", 2000, 2099, "The year, in full."),
            Number("Month", 1, 12, "The month of the year."),
            Number("Day", 1, 31, "The day of the month."),
            Number("Hour", 0, 23, "The hour of the day."),
            Number("Minute", 0, 59, "The minute of the hour."),
            Number("Second", 0, 59, "The second of the minute."),
        ];
        var start = Word("Mode", "a file, WAIT, AUTO, AUTOWAIT or MANUAL", "What to run, or how scripts start.");
        return
        [
            Row("TIME?", Reads, "Tells the date and time of the module's clock."),
            Row("TIME", Acts, "Sets the module's clock.", time),
            Row("ECHO", Reads, "Gives its argument back, which tests the link.",
                Word("Text", "printable ASCII", "What to give back.")),
            Row("ERR?", Acts, "Names the last error and clears it, or names a code.",
                Word("Code", "a number", "The error to name.").Optional()),
            Row("STPSEQ?", Reads, "Tells the stop sequence."),
            Row("STPSEQ", Acts, "Sets the stop sequence.", Word("Sequence", SequenceForm, "What ends a stream.")),
            Row("PROMPT", Destroys, "Sets the prompt, by which a host knows the end of an answer.",
                Word("Prompt", SequenceForm, "What follows each answer.")),
            Row("LOAD", Destroys, "Replaces the stored script: from a file, or from the line up to the stop sequence.",
                Word("File", "a path on the SD card", "The file that holds the script.").Optional()),
            Row("RUN", Destroys, "Starts a script, or sets its autostart. A script can lock this interface.",
                start.Optional()),
        ];
    }

    private static CommandSpec Row(string verb, Effect effect, string description, params Field[] words) =>
        new(verb, 0, effect, new(words), Layout.Empty) { Description = description };

    private static Field Word(string name, string form, string meaning) =>
        Field.Text(name, form, Values.Format).Means(meaning);

    private static Field Number(string name, int min, int max, string meaning) =>
        Word(name, "", meaning) with
        {
            Form = null,
            Minimum = min,
            Maximum = max,
        };

    private static Field Keyword(string name, string meaning, params object[] words) =>
        Word(name, "", meaning) with
        {
            Form = null,
            Choices = words,
        };
}
