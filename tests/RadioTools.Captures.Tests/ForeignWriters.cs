namespace RadioTools.Tests;

/// <summary>Layouts whose bytes stand among other numbers, or are not spelt as pairs of hex digits.</summary>
internal static class ForeignWriters
{
    private const string Stamp = "2026-03-23 10:15:01.120";

    /// <summary>Each shows both directions.</summary>
    public static readonly Dictionary<string, Func<Transfer, IEnumerable<string>>> Dialogues = new()
    {
        ["length first"] = sent => [$"{Stamp},{Mark(sent)},{sent.Bytes.Length},{Hex(sent.Bytes)}"],
        ["short reads"] = sent => sent.Bytes.Chunk(11).Select(row => $"{Mark(sent)} {row.Length, 2} {Hex(row)}"),
        ["mark last"] = sent => [$"{Stamp},{Hex(sent.Bytes)},{Mark(sent)}"],
        ["words after"] = sent => [$"{Stamp} {Pick(sent, "Wrote", "Read")} {Hex(sent.Bytes)}  on the port"],
        ["signs around"] = sent =>
            [$"[10:15:01.120]{Pick(sent, "发→◇", "收←◆")}{Hex(sent.Bytes)} {Pick(sent, "□", "")}"],
        ["letters"] = sent => [$"{Stamp} {Pick(sent, "T", "R")} {Hex(sent.Bytes)}"],
        ["decimal"] = sent => [$"{Stamp} [{Mark(sent)}] - {Each(sent.Bytes, value => $"{value:000} ")}"],
        ["list"] = sent => [$"{Mark(sent)} [{string.Join(", ", sent.Bytes)}]"],
        ["unpadded"] = sent => [$"{Mark(sent)}: {Each(sent.Bytes, value => $"{value:X} ")}"],
        ["escaped"] = sent => [$"{Mark(sent)} {Each(sent.Bytes, value => $"\\x{value:x2}")}"],
        ["json"] = sent => [$$"""{"data":"{{Hex(sent.Bytes, "")}}","dir":"{{Mark(sent)}}"}"""],
        ["arrows to the device"] = sent =>
            sent.Bytes.Chunk(10).Select(row => $"{Pick(sent, "<", ">")}  {Hex(row), -29} | {Chars(row)}"),
        ["parties"] = sent => [$"{Stamp} {Pick(sent, "TCP->Serial", "Serial->TCP")}: {Hex(sent.Bytes)}"],
        ["tagged"] = sent => [$"{Stamp} <dbg> radio: {Mark(sent)}", $"     {Hex(sent.Bytes)}"],
        ["details under a heading"] = sent =>
            [
                $"000012: {Pick(sent, "Write Request (DOWN)", "Read Request (UP)")}, {Stamp} +0.0109763",
                $"Buffer size: 0x{sent.Bytes.Length:x} bytes",
                $" {Hex(sent.Bytes)}",
            ],
        ["request and answer"] = sent => [$"{Pick(sent, "Request", "Answer")}: {Stamp}", "", $" {Hex(sent.Bytes)}"],
        ["told again"] = sent => [$"{Mark(sent)} {Hex(sent.Bytes)}", $"decoded frame {Hex(sent.Bytes)}"],
        ["down and up"] = sent =>
            [
                $"7;{Stamp};IRP_MJ_{Pick(sent, "WRITE", "READ")};DOWN;;{Pick(sent, Hex(sent.Bytes), "")};COM4;",
                $"8;{Stamp};IRP_MJ_{Pick(sent, "WRITE", "READ")};UP;STATUS_SUCCESS;{Hex(sent.Bytes)};COM4;",
            ],
    };

    /// <summary>An analyser's header, and its line for a sample number, a wire and a byte.</summary>
    public static readonly Dictionary<string, (string Header, Func<int, string, byte, string> Line)> Exports = new()
    {
        ["annotations"] = ("", (at, wire, value) => Annotated(at, wire, $"{value:X2}")),
        ["annotations in decimal"] = ("", (at, wire, value) => Annotated(at, wire, $"{value}")),
        ["annotations as characters"] = ("", (at, wire, value) => Annotated(at, wire, Character(value))),
        ["table of annotations"] = ("Sample,Time,Decoder,Ann Row,Ann Class,Value", (at, wire, value) =>
            $"{at},1.2 ms,UART,{wire},{wire} data,{value:X2}\n{at},1.2 ms,UART,{wire} bits,bits,1"
        ),
        ["quoted characters"] = ("name,type,start_time,duration,\"data\"", (at, wire, value) =>
            $"\"{wire}\",\"data\",{at}.5,0.001,\"{Quotable(value)}\""
        ),
    };

    /// <summary>Dumps of one stream.</summary>
    public static readonly Dictionary<string, Func<byte[], IEnumerable<string>>> Dumps = new()
    {
        ["short offsets"] = bytes => Rows(bytes, (at, row) => $"{at:X2} {Hex(row), -47} {Chars(row)}"),
        ["segments"] = bytes => Rows(bytes, (at, row) => $"0B3C:{at:X4}  {Halves(row, "-"), -47}   {Chars(row)}"),
        ["framed"] = bytes => Rows(bytes, (at, row) => $"│{at:x8}│ {Halves(row, " ┊ "), -49} │{Chars(row)}│"),
        ["sized"] = bytes =>
            [
                "  0000  ...",
                $"  {bytes.Length:x4}",
                .. Rows(bytes, (at, row) => $"    {at:x4}  {Halves(row, "  "), -48}   {Chars(row)}"),
                "CertUtil: -dump command completed successfully.",
            ],
        ["wrapped in a byte"] = bytes => Hex(bytes).Chunk(40).Select(line => new string(line)),
        ["characters"] = bytes =>
            Rows(bytes, (at, row) => Octal(at, 7) + Each(row, value => $"{Cell(value), 4}"))
                .Append(Octal(bytes.Length, 7)),
    };

    private static string Pick(Transfer transfer, string sent, string received) => transfer.IsSent ? sent : received;

    private static string Mark(Transfer transfer) => Pick(transfer, "TX", "RX");

    private static string Hex(byte[] bytes, string separator = " ") => HexText.Format(bytes, separator);

    private static string Each(byte[] bytes, Func<byte, string> spell) => string.Concat(bytes.Select(spell));

    private static string Halves(byte[] row, string gap) => string.Join(gap, row.Chunk(8).Select(half => Hex(half)));

    private static bool IsPrintable(byte value) => value is >= 0x20 and < 0x7F;

    private static string Chars(byte[] row) => Each(row, value => IsPrintable(value) ? $"{(char)value}" : ".");

    private static string Character(byte value) => IsPrintable(value) ? $"{(char)value}" : $"[{value:X2}]";

    private static string Cell(byte value) => IsPrintable(value) ? $"{(char)value}" : Octal(value, 3);

    private static string Quotable(byte value) =>
        IsPrintable(value) || value is 10 or 13 ? $"{(char)value}".Replace("\"", "\"\"") : $"\\x{value:X2}";

    private static string Octal(int value, int digits) => Convert.ToString(value, 8).PadLeft(digits, '0');

    private static string Annotated(int at, string wire, string text) =>
        $"{at}0-{at}1 UART: {wire}: Start bit\n{at}1-{at}2 UART: {wire} bits: 1\n{at}1-{at}9 UART: {wire}: {text}";

    private static IEnumerable<string> Rows(byte[] bytes, Func<int, byte[], string> format) =>
        bytes.Chunk(16).Select((row, index) => format(index * 16, row));
}
