namespace RadioTools;

/// <summary>Profile files. They are data, and are never run.</summary>
/// <param name="readPowerShellData">Parses .psd1 text; only the PowerShell layer can.</param>
internal sealed class Profiles(Func<string, Arguments> readPowerShellData)
{
    public const int FormatVersion = 1;

    private const int LargestFile = 1024 * 1024;
    private const string FormatKey = "FormatVersion";
    private const string ProtocolKey = "Protocol";

    /// <param name="isDryRun">Only warns of what the file would lose.</param>
    public void Save(Job job, string path, RadioFamily family, IEnumerable<RadioSetting> settings, bool isDryRun)
    {
        List<(string Name, object? Value)> pairs =
        [
            (FormatKey, FormatVersion),
            (ProtocolKey, family.Protocol),
            .. settings
                .Where(setting => setting.IsWritable && setting.Value is not null)
                .Select(setting => (setting.Name, setting.Value)),
        ];
        var text = CheckExtension(path) == ".JSON" ? AsJson(pairs) : AsPowerShellData(pairs);
        var old = new OldFile(path, new("profile", file => ItemsIn(file, ReadText(file))));
        if (isDryRun)
        {
            old.WarnOfLoss(job, ItemsIn(path, text));
        }
        else
        {
            old.Replace(job, text, old.HoldsAnything ? ItemsIn(path, text) : []);
        }
    }

    public static string CheckExtension(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is (".JSON" or ".PSD1") and var extension
            ? extension
            : throw RadioException.Argument($"A profile is a .psd1 or .json file, and {path} is neither.");

    public DesiredState Load(string path, RadioFamily family, bool isAddressed = false)
    {
        var content = UserFiles.ReadBytes(path, LargestFile);
        try
        {
            var vendors = family.ReadVendorProfile(Path.GetExtension(path), content);
            var given = vendors ?? Settings(path, UserFiles.Decode(content), family);
            return DesiredState.Parse(family, given, isAddressed);
        }
        catch (Exception error) when (error is FormatException or RadioException)
        {
            var cause = UserFiles.Abridge(error.Message).TrimEnd('.');
            throw RadioException.Argument($"The profile {path} cannot be used: {cause}.");
        }
    }

    private static string AsJson(List<(string Name, object? Value)> pairs)
    {
        var members = pairs.Select(pair => $"  {Json.Write(pair.Name)}: {Json.Write(pair.Value)}");
        return $"{{\n{string.Join(",\n", members)}\n}}\n";
    }

    private static string AsPowerShellData(List<(string Name, object? Value)> pairs)
    {
        var lines = pairs.Select(pair => $"    {pair.Name} = {PowerShellLiteral(pair.Value)}\n");
        return $"@{{\n{string.Concat(lines)}}}\n";
    }

    private static string PowerShellLiteral(object? value) =>
        value switch
        {
            bool flag => flag ? "$true" : "$false",
            int or double => Values.Format(value),
            string text => $"'{text.Replace("'", "''")}'",
            _ => $"@({string.Join(", ", Values.ToList(value).Select(PowerShellLiteral))})",
        };

    private static string ReadText(string path) => UserFiles.Decode(UserFiles.ReadBytes(path, LargestFile));

    private Arguments Parse(string path, string text) =>
        CheckExtension(path) == ".JSON" ? Json.ReadObject(text) : readPowerShellData(text);

    /// <summary>A profile that a person wrote seldom states its format.</summary>
    private List<FileItem> ItemsIn(string path, string text)
    {
        var all = Parse(path, text);
        var settings = all.Select(pair => new FileItem(
            Names.Key(pair.Key),
            Values.Format(pair.Value),
            "the value of",
            pair.Key
        )
        {
            IsReading = all.ContainsKey(FormatKey),
        });
        var comments = text.Split('\n').Where(line => line.Contains('#')).Select(line => line.Trim());
        return [.. settings, .. comments.Select(line => new FileItem("#", line, "comments"))];
    }

    private Arguments Settings(string path, string text, RadioFamily family)
    {
        var all = Parse(path, text);
        if (all.TryGetValue(FormatKey, out var format) && Values.AsInteger(format) != FormatVersion)
        {
            throw new FormatException($"it has format {Values.Shorten(Values.Format(format))}; update RadioTools");
        }

        var protocol = all.TryGetValue(ProtocolKey, out var stated) ? Values.Format(stated) : family.Protocol;
        if (!Names.Same(protocol, family.Protocol))
        {
            throw new FormatException($"it is for {Values.Shorten(protocol)}, and the radio is {family.Protocol}");
        }

        all.Remove(FormatKey);
        all.Remove(ProtocolKey);
        return all.Count == 1 && all.TryGetValue("Settings", out var nested) && nested is Arguments settings
            ? settings
            : all;
    }
}
