namespace RadioTools.Tests;

/// <summary>Writes traffic in the layouts of other programs.</summary>
internal static class CaptureWriters
{
    private const string Stamp = "2026/03/02 10:15:01";

    /// <summary>Dumps of one stream, which show no direction.</summary>
    public static readonly Dictionary<string, Func<byte[], IEnumerable<string>>> Dumps = new()
    {
        ["canonical"] = bytes => Starred(bytes, at => $"{at:x8}", row => $"  {Halves(row), -48}  |{Chars(row)}|"),
        ["words"] = bytes => Starred(bytes, at => $"{at:x7}", row => $" {Words(row, 2)}"),
        ["octal offsets"] = bytes => Starred(bytes, Octal, row => $" {Words(row, 4)}"),
        ["angles"] = bytes => Starred(bytes, at => $"{at:x6}", row => $" {Hex(row), -47}  >{Chars(row)}<"),
        ["pairs"] = bytes => Rows(bytes, 16, (at, row) => $"{at:x8}: {Groups(row, 2), -39}  {Chars(row)}"),
        ["quads"] = bytes => Rows(bytes, 12, (at, row) => $"{at:x8}: {Groups(row, 4), -26}  {Chars(row)}"),
        ["plain"] = bytes => Rows(bytes, 30, (_, row) => Hex(row, "")),
        ["tabbed"] = bytes => Rows(bytes, 16, (at, row) => $"{at:x4}\t{Halves(row), -48}   {Chars(row)}"),
        ["close column"] = bytes =>
            Rows(bytes, 16, (at, row) => $"{at:X16} {Hex(row), -47} {Chars(row)}")
                .Prepend($"{"", 17}{Hex([.. Enumerable.Range(0, 16).Select(value => (byte)value)])}"),
        ["editor"] = bytes => Rows(bytes, 16, (at, row) => $"{at:x8}h: {Hex(row), -47} ; {Chars(row)}"),
        ["one wire"] = bytes =>
            bytes.Select(value => $"0.5,0x{value:X2},,").Prepend("Time [s],Value,Parity Error,Framing Error"),
        ["decimal wire"] = bytes =>
            bytes.Select(value => $"0.5,{value},,").Prepend("Time [s],Value,Parity Error,Framing Error"),
        ["annotations"] = bytes => bytes.Select(value => $"uart-1: {value:X2}"),
    };

    /// <summary>Layouts that show both directions. Each has a header and the lines of one transfer.</summary>
    public static readonly Dictionary<string, (string Header, Func<Transfer, IEnumerable<string>> Lines)> Dialogues =
        new()
        {
            ["terminal"] = ("", sent => [$"{Stamp} {Pick(sent, "TX", "RX")}: {Hex(sent.Bytes)}"]),
            ["relay"] = ("", sent =>
                [
                    $"{Pick(sent, ">", "<")} {Stamp}.000123456  length={sent.Bytes.Length} from=0 to=1",
                    .. Rows(sent.Bytes, 16, (_, row) => $" {Hex(row), -47}  {Chars(row)}"),
                    "--",
                ]
            ),
            ["server"] = ("", sent =>
                Rows(sent.Bytes, 8, (_, row) => $"{Stamp} {Pick(sent, "tcp ", "term")} {Hex(row), -23}  |{Chars(row)}|")
            ),
            ["monitor"] = ("", sent =>
                Rows(sent.Bytes, 5, (at, row) =>
                    $"{at}\t0.00003\tapp.exe\tIRP_MJ_{Pick(sent, "WRITE", "READ")}\tSerial0"
                    + $"\tSUCCESS\tLength {row.Length}: {Hex(row)} \t"
                )
            ),
            ["spelt"] = ("", sent =>
                sent.Bytes.Select(value => $"{Pick(sent, "< ", "> \t")}0x{value:x2} ({Chars([value])})")
            ),
            ["named ports"] = ("", sent =>
                [
                    $"{Stamp}: /dev/ttyS{Pick(sent, "1", "0")}",
                    .. Rows(sent.Bytes, 16, (_, row) => $"{Hex(row), -47}\t{Chars(row)}"),
                ]
            ),
            ["labels"] = ("", sent => [$"[  12.000340] {Pick(sent, "left", "right")} port: {Hex(sent.Bytes)}"]),
            ["connection"] = ("", sent =>
                Rows(sent.Bytes, 16, (at, row) =>
                    $"{Pick(sent, "", "    ")}{at:X8}  {Halves(row), -48}   "
                    + Chars(row).Insert(Math.Min(8, row.Length), " ")
                )
            ),
            ["calls"] = ("write(1, \"ready\\n\", 6) = 6", sent =>
                [$"{Pick(sent, "write", "read")}(3, \"{Escaped(sent.Bytes)}\", 256) = {sent.Bytes.Length}"]
            ),
            ["analysers"] = ("name,type,start_time,duration,\"data\"", sent =>
                sent.Bytes.Select(value => $"\"Async Serial{Pick(sent, " [1]", "")}\",\"data\",0.5,0.001,0x{value:X2}")
            ),
            ["device's names"] = ("Time [s], Analyzer Name, Decoded Protocol Result", sent =>
                sent.Bytes.Select(value => $"0.5,{Pick(sent, "RX", "TX")},'{value}' (0x{value:X2})")
            ),
        };

    /// <summary>Layouts for messages without framing.</summary>
    public static readonly Dictionary<string, Func<Transfer, IEnumerable<string>>> Gateways = new()
    {
        ["dotted"] = sent => [Heading(sent, "IQRF SPI"), Hex(sent.Bytes, ".")],
        ["wrapped"] = sent => [Heading(sent, "IQRF SPI"), .. Rows(sent.Bytes, 16, (_, row) => Hex(row, "."))],
        ["two layers"] = sent =>
            [
                Heading(sent, "MQTT"),
                .. Columns($"{{\"rData\":\"{Hex(sent.Bytes, ".")}\"}}".AsAscii()),
                Heading(sent, "DPA interface"),
                .. Columns(sent.Bytes),
                Heading(sent, "IQRF UART"),
                Hex(sent.Bytes, "."),
            ],
        ["json"] = sent =>
            [$"{{\"data\":{{\"{Pick(sent, "req", "rsp")}\":{{\"rData\":\"{Hex(sent.Bytes, ".")}\"}}}}}}"],
    };

    /// <summary>Layouts for a bus, from the bytes of each clock.</summary>
    public static readonly Dictionary<string, Func<List<(byte Mosi, byte Miso)>, IEnumerable<string>>> Buses = new()
    {
        ["packets"] = bus =>
            bus.Select(pair => $"0.5,0,0x{pair.Mosi:X2},0x{pair.Miso:X2}").Prepend("Time [s],Packet ID,MOSI,MISO"),
        ["table"] = bus =>
            [
                "name,type,start_time,duration,\"miso\",\"mosi\"",
                "\"SPI\",\"enable\",0.4,0.001,,",
                .. bus.Select(pair => $"\"SPI\",\"result\",0.5,0.001,0x{pair.Miso:X2},0x{pair.Mosi:X2}"),
            ],
        ["columns for bits"] = bus =>
            bus.Select(pair => $"1,20.00,1,{pair.Miso:X2},0,{pair.Mosi:X2},00")
                .Prepend("Id,Time[ns],SPI: MISO bits,SPI: MISO data,SPI: MOSI bits,SPI: MOSI data,SPI: MOSI transfer"),
        ["unnamed"] = bus => bus.SelectMany(pair => new[] { $"spi-1: {pair.Miso:X2}", $"spi-1: {pair.Mosi:X2}" }),
        ["row by row"] = bus =>
            [
                .. bus.Select((pair, at) => $"{at * 9}-{(at * 9) + 8} SPI: MOSI data: {pair.Mosi:X2}"),
                .. bus.Select((pair, at) => $"{at * 9}-{(at * 9) + 8} SPI: MISO data: {pair.Miso:X2}"),
            ],
    };

    private static string Pick(Transfer transfer, string sent, string received) => transfer.IsSent ? sent : received;

    private static string Heading(Transfer sent, string layer) =>
        $"{Stamp} INF\n{Pick(sent, "Sending to", "Received from")} {layer}: ";

    private static IEnumerable<string> Columns(byte[] bytes) =>
        Rows(bytes, 16, (_, row) => $"{Hex(row), -48}  {Chars(row)}");

    private static string Hex(byte[] bytes, string separator = " ") => HexText.Format(bytes, separator);

    private static string Halves(byte[] row) => string.Join("  ", row.Chunk(8).Select(half => Hex(half)));

    private static string Groups(byte[] row, int size) =>
        string.Join(" ", row.Chunk(size).Select(group => Hex(group, "")));

    private static string Words(byte[] row, int size) =>
        string.Join(" ", row.Chunk(size).Select(word => Hex(word.Reversed(), "").PadLeft(size * 2, '0')));

    private static string Chars(byte[] row) =>
        string.Concat(row.Select(value => value is >= 0x20 and < 0x7F ? (char)value : '.'));

    private static string Octal(int value) => Convert.ToString(value, 8).PadLeft(7, '0');

    private static string Escaped(byte[] bytes) =>
        string.Concat(
            bytes.Select(value => value is < 0x20 or > 0x7E or 0x22 or 0x5C ? $"\\{Octal(value)[4..]}" : Chars([value]))
        );

    private static IEnumerable<string> Rows(byte[] bytes, int width, Func<int, byte[], string> format) =>
        bytes.Chunk(width).Select((row, index) => format(index * width, row));

    private static IEnumerable<string> Starred(byte[] bytes, Func<int, string> offset, Func<byte[], string> format)
    {
        var rows = bytes.Chunk(16).ToList();
        bool Repeats(int index) => index > 0 && rows[index].SameAs(rows[index - 1]);
        for (var i = 0; i < rows.Count; i++)
        {
            if (!Repeats(i))
            {
                yield return offset(i * 16) + format(rows[i]);
            }
            else if (!Repeats(i - 1))
            {
                yield return "*";
            }
        }

        yield return offset(bytes.Length);
    }
}
