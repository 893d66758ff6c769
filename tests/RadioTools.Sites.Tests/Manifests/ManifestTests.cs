namespace RadioTools.Tests;

public class ManifestTests
{
    private const string Clean =
        "Name,Port,Protocol,TxPower,RadioAcknowledge\nKüche,COM3,Wavecard,9.7,true\nHof,COM4,Wavecard,,false\n";

    [Theory]
    [InlineData(
        "Name;Port;Protocol;TxPower;RadioAcknowledge\r\nKüche;COM3;Wavecard;9,7;yes\r\nHof;COM4;Wavecard;;0\r\n"
    )]
    [InlineData(
        "name\tPORT\tprotocol\ttx power\tradioacknowledge\n"
            + " Küche \tCOM3\twavecard\t9.7\t1\n"
            + "\n"
            + "\t\t\t\t\n"
            + "Hof\tCOM4\tWAVECARD\t \tNo"
    )]
    [InlineData(
        "Name,# Remarks,Port,Protocol,TxPower,RadioAcknowledge\n"
            + "Küche,new,COM3,Wavecard,9.7,true\n"
            + "Hof,,COM4,Wavecard,,false\n"
    )]
    [InlineData(
        "sep=;\nName;Port;Protocol;TxPower;RadioAcknowledge\nKüche;COM3;Wavecard;9,7;TRUE\nHof;COM4;Wavecard;;FALSE\n"
    )]
    [InlineData(
        "Site north, March,,,,\n"
            + ",,,,\n"
            + "Name,Port,Protocol,TxPower,RadioAcknowledge,\n"
            + "\"Küche\",\"COM3\",Wavecard,\"9,7\",true,\n"
            + "Hof,COM4,Wavecard,,false\n"
    )]
    public void A_file_as_people_save_it_reads_as_the_clean_one(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            new UTF8Encoding(true),
            Encoding.Unicode,
            new UnicodeEncoding(false, false),
            Encoding.BigEndianUnicode,
            Encoding.Latin1,
        ];
        Assert.All(encodings, encoding =>
            Assert.Equal(
                Describe(Clean),
                Describe(UserFiles.Decode([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]))
            )
        );
        Assert.Equal("Küche COM3 TxPower=9.7, RadioAcknowledge=True|Hof COM4 RadioAcknowledge=False", Describe(text));
    }

    [Fact]
    public void One_error_lists_every_fault_with_row_column_and_cause()
    {
        const string text =
            "Port,Protocol,Identity,TxPowr,WakeupLength\n"
            + "COM1,Wavecard,4.11607E+11,,\n"
            + "COM2,Wavecard,51606304044,,5\n"
            + ",Zigbee,,,\n"
            + "COM1,Dpa,,,100\n";
        var faults = (RadioManifestFault[])
            Expect.Error(RadioErrorId.InvalidManifest, "Did you mean 'TxPower'", () => Describe(text)).Subject!;
        Assert.Equal(
            "1 TxPowr, 2 Identity, 3 Identity, 3 WakeupLength, 4 Port, 4 Protocol, 5 WakeupLength",
            Values.Format(faults.Select(fault => $"{fault.Row} {fault.Column}"))
        );
        Assert.Contains("turned it into a number", faults[1].Cause);
        Assert.Contains("leading zero", faults[2].Cause);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("Name,Port\n", "no rows")]
    [InlineData("Name,Protocol\na,Dpa\n", "missing")]
    [InlineData("PK\u0003\u0004", "Save the sheet as CSV")]
    [InlineData("Port,Protocol,TxPower\nCOM1,Wavecard,9,7\n", "needs quotes")]
    [InlineData("Port,Protocol\n\"COM1,Dpa\n", "never closed")]
    public void What_is_no_manifest_is_refused_with_its_cause(string text, string cause) =>
        Expect.Error(RadioErrorId.InvalidManifest, cause, () => Describe(text));

    [Theory]
    [InlineData("Name,Port,Protocol\na\u001B[2J,COM1,Dpa\n")]
    [InlineData("DeviceName,Port,Protocol\na\u009B2J,COM1,Dpa\n")]
    [InlineData("Port,Protocol,# Room\nCOM1,Dpa,a\u0007b\n")]
    [InlineData("Port,Protocol,# Ro\u001Bom\nCOM1,Dpa,a\n")]
    public void A_control_character_in_a_name_or_a_note_is_refused(string text) =>
        Expect.Error(RadioErrorId.InvalidManifest, "control character", () => Describe(text));

    [Fact]
    public void A_note_keeps_its_tabs_and_line_breaks()
    {
        var manifest = new Manifest(Rig.Opener, new Profiles(_ => []), ".");
        var rows = manifest.ReadText("Port,Protocol,# Room\nCOM1,Dpa,\"a\tb\nc\"\n");
        Assert.Equal("a\tb\nc", rows[0].Notes!["Room"]);
    }

    [Fact]
    public void A_manifest_past_the_limit_is_refused() =>
        Expect.Error(RadioErrorId.InvalidManifest, "which is the limit", () =>
            Describe("Port,Protocol\n" + string.Concat(Enumerable.Repeat("COM1,Dpa\n", Manifest.MostRows + 1)))
        );

    [Fact]
    public void A_journal_that_is_cut_at_any_byte_opens_with_its_whole_lines()
    {
        using var folder = new Scratch();
        var whole = File.ReadAllBytes(Repository.Path("tests/Samples/v1/journal.jsonl"));
        for (var length = 0; length < 900; length++)
        {
            File.WriteAllBytes(folder["j"], whole[..length]);
            new Journal(folder["j"], isUndoing: false, isReadOnly: false).Dispose();
            Assert.Equal(whole[..(Array.LastIndexOf(whole, (byte)'\n', length) + 1)], File.ReadAllBytes(folder["j"]));
        }
    }

    private static string Describe(string text) =>
        string.Join("|", new Manifest(Rig.Opener, new Profiles(_ => []), ".").ReadText(text).Select(Describe));

    private static string Describe(ManifestRow row)
    {
        var settings = row.Task.Wanted.Values.Select(value => $"{value.Setting.Name}={Values.Format(value.Value)}");
        return $"{row.Task.Name} {row.Port.Name} {Values.Format(settings)}";
    }
}
