using RadioTools.Nivis;

namespace RadioTools.Tests;

public class PublisherFileTests
{
    private const string Good = """
        [00-1B-1E-F8-70-00-00-01]
        BURST = 9, 0, 8, 3600
        BURST_SET_PUBLISH_PERIOD_0 = 16.000
        TRIGGER = 9, 0, 2, 90, 139, 150.5
        VARIABLE = 9, 0, 5, Gas, 0, 90, 139
        VARIABLE = 9, 0, 13, Door #2, 1, 0, 250
        BURST = 3, 1, 0.25, 60
        VARIABLE = 3, 1, 246, Input, 1, 84, 39
        BURST_SET_STAT_0 = SET

        [00-1B-1E-F8-70-00-00-02]
        AUTO_DETECT = DONE

        """;

    [Fact]
    public void A_file_comes_back_as_it_was() => Assert.Equal(Good, Export(Import(Good)));

    [Fact]
    public void A_row_has_the_period_in_force_and_a_new_one_drops_the_override()
    {
        var rows = Import(Good);
        Assert.Equal([16_000, 16_000, 250, null], rows.Select(row => row.PeriodMs));
        rows[0].PeriodMs = rows[1].PeriodMs = 4000;
        Assert.Equal(Good.Replace("8, 3600\nBURST_SET_PUBLISH_PERIOD_0 = 16.000", "4, 3600"), Export(rows));
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("VARIABLE = ", "variable=")]
    [InlineData("-1B-1E-F8", "-1b-1e-f8")]
    [InlineData("0.25, 60", "0.25, 60 # fast")]
    public void What_the_gateway_takes_is_taken(string usual, string other) =>
        Assert.Equal(Good, Export(Import(Good.Replace(usual, other))));

    [Theory]
    [InlineData(
        "[00-1B-1E-F8-70-00-00-01]",
        "\uFEFF[00-1B-1E-F8-70-00-00-01]",
        "line 1: The file has a byte order mark"
    )]
    [InlineData("00-1B-1E-F8-70-00-00-02", "001B:1EF8:7000:0002", "line 11: An EUI-64")]
    [InlineData("00-00-02", "00-00-01", "line 11: The device has a section in line 1")]
    [InlineData("9, 0, 8,", "9 , 0, 8,", "line 2: In a BURST line")]
    [InlineData("0.25", "0,25", "line 7")]
    [InlineData("0.25, 60", "61, 60", "line 7: The period is above")]
    [InlineData("BURST = 3, 1", "BURST = 3, 0", "line 7: Burst message 0 is already")]
    [InlineData("Gas", "Gas, smoke", "line 5: VARIABLE takes")]
    [InlineData("0, 5, Gas", "0, 261, Gas", "line 5: The code")]
    [InlineData("#2, 1", "#2, 0", "line 6: Slot 0")]
    [InlineData("#2, 1", "#2, 2", "line 6: Slot 1 is empty")]
    [InlineData("3, 1, 246", "3, 2, 246", "line 8: No BURST line")]
    [InlineData("VARIABLE = 3", "#", "line 7: Burst message 1 has no variable")]
    [InlineData("TRIGGER", "TRIGER", "line 4: The gateway would ignore")]
    [InlineData("\n", "\r", "carriage return")]
    public void What_the_gateway_would_drop_is_refused_by_its_line(string good, string bad, string cause) =>
        Assert.Contains(cause, Assert.Throws<RadioException>(() => Import(Good.Replace(good, bad))).Message);

    [Theory]
    [InlineData("Name", "Gas, smoke", "row 2: VARIABLE takes")]
    [InlineData("Name", "Gas\nBURST", "row 2: It holds a control character")]
    [InlineData("Code", 261, "row 2: Code must be")]
    [InlineData("Slot", 3, "row 2: Slot 1 is empty")]
    [InlineData("PeriodMs", 4000, "row 2: It shares burst message 0")]
    [InlineData("Identity", "F870000001", "row 2: Identity must be")]
    [InlineData("Slto", 1, "Did you mean 'Slot'?")]
    [InlineData("GatewayKeys", "BURST_SET_PUBLISH_PERIOD_0 = 1", "does not belong")]
    public void A_row_that_the_gateway_would_drop_is_refused(string column, object value, string cause)
    {
        static Arguments Row() =>
            new()
            {
                ["Identity"] = "001B1EF870000001",
                ["Code"] = 5,
                ["PeriodMs"] = 8000,
            };
        var writer = new PublisherWriter(Job.None);
        var second = Row();
        second[column] = value;
        writer.Add(Row());
        writer.Add(second);
        Assert.Contains(cause, Assert.Throws<RadioException>(writer.ToLines).Message);
    }

    private static List<NivisPublisherRow> Import(string text)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, text);
            return PublisherFile.Import(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static string Export(List<NivisPublisherRow> rows)
    {
        var writer = new PublisherWriter(Job.None);
        foreach (var row in rows)
        {
            var cells = new Arguments();
            Array.ForEach(row.GetType().GetProperties(), property => cells[property.Name] = property.GetValue(row));
            writer.Add(cells);
        }

        return string.Join("\n", writer.ToLines().Select(line => line.Text));
    }
}
