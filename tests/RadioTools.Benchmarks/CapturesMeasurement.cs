using System.Diagnostics;
using RadioTools.Tests;

namespace RadioTools.Benchmarks;

/// <summary>The time to read a capture ten times as large as another, which is near ten if it is linear.</summary>
internal sealed class CapturesMeasurement : IMeasurement
{
    /// <summary>Well over the longest line and the sample, so that neither hides in the smaller file.</summary>
    private const int SmallSize = 256 * 1024;

    private const int Readings = 3;

    private const string Ack = "FF 02 04 06 56 02 03";
    private const string Row = "ff 02 05 21 00 56 03 03  ff 02 05 21 00 56 03 03  |...!.V.....!.V..|";

    private static readonly byte[] Frames = HexText.Parse(string.Join(" ", Enumerable.Repeat(Ack, 200)));

    /// <summary>Each gives the piece of a file that has a number.</summary>
    private static readonly Dictionary<string, Func<int, byte[]>> Shapes = new()
    {
        ["terminal log"] = Text(at => $"10:15:{at / 100 % 60:00}.{at % 100:000} RX: {Ack}\n"),
        ["hex dump"] = Text(at => $"{at * 16:x8}  {Row}\n"),
        ["learned layout"] = Text(at => $"{at},RX,7,{Ack},ok\n"),
        ["gateway log"] = Text(at => $"Sending to IQRF SPI:\n{at % 239:x2}.00.06.03.ff.ff\n"),
        ["analyser's annotations"] = Text(at => $"{at}0-{at}9 UART: RX: {Ack.Substring(at % 7 * 3, 2)}\n"),
        ["system calls"] = Text(_ => @"read(3, ""\377\2\4\6V\2\3"", 64) = 7" + "\n"),
        ["raw frames"] = _ => Frames,
        ["one line of hex"] = Text(_ => $"{Ack} "),
        ["one line of words"] = Text(at => $"word {at} "),
        ["prose with no frames"] = Text(at => $"10:15:01 The gateway is idle, for check number {at} of today\n"),
        ["JSON that never closes"] = Text(_ => "\"data\": {\n"),
        ["raw noise"] = Noise,
        ["frames, then raw noise"] = at => at < 10 ? Frames : Noise(at),
    };

    public void Report()
    {
        foreach (var (name, piece) in Shapes)
        {
            var (small, large) = (File(piece, SmallSize), File(piece, SmallSize * 10));

            // The first reading pays for compiling the code.
            _ = Milliseconds(small);
            var (smallMs, largeMs) = (Median(small), Median(large));
            Console.WriteLine(
                $"Capture ten times as large, {name} | {largeMs:0} ms | {smallMs:0} ms | {largeMs / smallMs:0.0}"
            );
        }
    }

    private static Func<int, byte[]> Text(Func<int, string> piece) => at => piece(at).AsAscii();

    private static byte[] Noise(int seed)
    {
        var noise = new byte[CaptureFile.BlockSize];
        new Random(seed).NextBytes(noise);
        return noise;
    }

    private static byte[] File(Func<int, byte[]> piece, int size)
    {
        using var file = new MemoryStream();
        for (var at = 0; file.Length < size; at++)
        {
            file.Write(piece(at));
        }

        return file.ToArray();
    }

    private static double Median(byte[] file) =>
        Enumerable.Range(0, Readings).Select(_ => Milliseconds(file)).Order().ElementAt(Readings / 2);

    private static double Milliseconds(byte[] file)
    {
        var job = new Job { Warnings = _ => { }, Failures = _ => { } };
        var source = Catalog.Trace("capture");
        var start = Stopwatch.GetTimestamp();
        try
        {
            _ = source.Read(job, new MemoryStream(file), DateTime.Today).Count();
        }
        catch (RadioException error) when (error.Message.Contains("not a trace"))
        {
            // The time to refuse a file counts too.
        }

        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
