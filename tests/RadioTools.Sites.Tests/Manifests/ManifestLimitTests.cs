namespace RadioTools.Tests;

public class ManifestLimitTests
{
    private const string Header = "Name,Port,Protocol,Node,TxPower\n";
    private const int Huge = 2_000_000;

    [Theory]
    [InlineData("# Boiler (leave it),COM3,Dpa,2,2")]
    [InlineData("\"# Boiler, leave it\",COM3,Dpa,2,2")]
    [InlineData("#\tBoiler,COM3,Dpa,2,2")]
    [InlineData("#,COM3,Dpa,2,2")]
    [InlineData("# The rest is for next week")]
    public void A_row_that_looks_commented_out_is_refused_by_its_number(string row) =>
        Assert.Matches("Row 3: .* ambiguous", Refusal($"{Header}Pump,COM3,Dpa,1,2\n{row}\n").Message);

    [Fact]
    public void A_commented_row_is_refused_under_a_column_of_notes_too() =>
        Assert.Contains("ambiguous", Refusal("# Site,Port,Protocol\n# north,COM3,Dpa\n").Message);

    [Theory]
    [InlineData(Header + "#12,COM3,Dpa,1,2", "#12")]
    [InlineData("# Site,Name,Port,Protocol\n,# 12,COM3,Dpa", "# 12")]
    [InlineData("# Name,Port,Protocol\nName,Port,Protocol\nPump,COM3,Dpa", "Pump")]
    public void Other_uses_of_the_sign_are_no_comments(string text, string name) =>
        Assert.Equal(name, Assert.Single(Read(text)).Task.Name);

    [Theory]
    [InlineData("", ",", "16,384 cells")]
    [InlineData(Header, ",", "16,384 cells")]
    [InlineData("Port,", "x", "32,767 characters")]
    [InlineData(Header, "x", "32,767 characters")]
    [InlineData(Header, " ", "32,767 characters")]
    [InlineData(Header, "\"", "32,767 characters")]
    [InlineData(Header, "\n", "1,048,576 lines")]
    public void Text_past_a_limit_is_refused_without_being_copied(string start, string filler, string limit)
    {
        var text = start + new string(filler[0], Huge);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var error = Refusal(text);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 * Huge);
        Assert.Contains(limit.Replace(",", NumberFormatInfo.CurrentInfo.NumberGroupSeparator), error.Message);
        Assert.InRange(error.Message.Length, 0, 500);
    }

    [Fact]
    public void Too_many_columns_and_too_long_a_name_are_refused()
    {
        var notes = Enumerable.Range(0, ManifestColumns.MostColumns).Select(number => $",#{number}");
        Assert.Contains("past the limit", Refusal("Port" + string.Concat(notes)).Message);
        Assert.Contains("past the limit", Refusal("Port," + new string('x', ManifestColumns.LongestName + 1)).Message);
    }

    [Fact]
    public void The_message_lists_the_first_faults_and_counts_the_rest()
    {
        var error = Refusal(Header + string.Concat(Enumerable.Repeat("a,COM3,Dpa,1,99\n", 10_000)));

        Assert.Equal(10_000, ((RadioManifestFault[])error.Subject!).Length);
        Assert.Matches("(?s)has 10000 fault.*Row 2,.*Row 21,.*And 9980 more", error.Message);
        Assert.DoesNotContain("Row 22,", error.Message);
    }

    [Fact]
    public void Checking_stops_where_every_row_is_wrong_in_its_own_way()
    {
        var rows = Enumerable.Range(100, 6000).Select(power => $"a,COM3,Dpa,1,{power}\n");
        Assert.Contains("The last 1000 row(s) were not checked.", Refusal(Header + string.Concat(rows)).Message);
    }

    [Theory]
    [InlineData("{ \"FormatVersion\": \"LONG\" }")]
    [InlineData("{ \"LONG\": 1 }")]
    [InlineData("{ \"TxPower\": LONG }")]
    public void A_profile_is_never_quoted_whole(string json)
    {
        using var folder = new Scratch();
        File.WriteAllText(folder["p.json"], json.Replace("LONG", new string('7', 500_000)));
        var error = Refusal($"Port,Protocol,Profile\nCOM3,Dpa,{folder["p.json"]}");
        Assert.InRange(error.Message.Length, 0, 2500);
    }

    private static List<ManifestRow> Read(string text) =>
        new Manifest(Rig.Opener, new Profiles(_ => []), ".").ReadText(text);

    private static RadioException Refusal(string text) =>
        Expect.Error(RadioErrorId.InvalidManifest, "no radio was touched", () => Read(text));
}
