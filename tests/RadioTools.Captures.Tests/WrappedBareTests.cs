namespace RadioTools.Tests;

/// <summary>DPA without framing, in rows that a program wrapped at any width.</summary>
public class WrappedBareTests
{
    // The zeros at the end of OS.Read spell a request to the coordinator.
    private static readonly string[] Messages =
    [
        "01 00 02 00 FF FF",
        "01 00 02 00 FF FF FF 00 01 04 01",
        "01 00 02 80 02 00 00 45 01 A0 00 81 44 24 D5 08 45 29 14 31 2A A4 7D 55 0E 88 61 39 F2 6C 45 1D D6 50 29 01 "
            + "16 04 01 FE 16 00 00 02 00 00 00 01 00 00 00 00 00 00 00 40 00 00 00 00",
        "01 00 05 00 FF FF 00 1C",
        "01 00 05 80 02 00 00 45 11 22 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 07",
        "02 00 06 03 FF FF",
        "02 00 06 83 00 00 00 40",
    ];

    public static TheoryData<int> Widths { get; } = [.. Enumerable.Range(8, 25)];

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_tail_under_a_marked_row_is_no_message_of_its_own(int width)
    {
        var log = Messages.Select(hex => $"10:15:01.100 {MarkOf(hex)}: {string.Join("\n    ", Rows(hex, width))}");
        var imported = Imported.Text(string.Join("\n", log), "Dpa", "Bare");
        Assert.Equal(Messages, imported.Frames);
        Assert.Empty(imported.Warnings);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_tail_in_a_plain_list_is_no_message_of_its_own(int width)
    {
        var imported = Imported.Text(string.Join("\n", Messages.SelectMany(hex => Rows(hex, width))), "Dpa", "Bare");
        Assert.Equal(Messages, imported.Frames);
    }

    [Fact]
    public void The_longest_message_of_a_list_does_not_swallow_the_next()
    {
        Assert.Equal(Messages, Imported.Text(string.Join("\n", Messages), "Dpa", "Bare").Frames);
    }

    private static string MarkOf(string hex) =>
        hex.EndsWith("FF FF", StringComparison.Ordinal) || hex.EndsWith("1C", StringComparison.Ordinal) ? "TX" : "RX";

    private static IEnumerable<string> Rows(string hex, int width) =>
        hex.Split(' ').Chunk(width).Select(row => string.Join(" ", row));
}
