namespace RadioTools;

/// <summary>Profile files. They are data, and are never run.</summary>
/// <param name="readPowerShellData">Parses .psd1 text; only the PowerShell layer can.</param>
internal sealed class Profiles(Func<string, Arguments> readPowerShellData)
{
    public const int FormatVersion = 1;

    private const int LargestFile = 1024 * 1024;
    private const string FormatKey = "FormatVersion";
    private const string ProtocolKey = "Protocol";

    public static void Save(string path, RadioFamily family, IEnumerable<RadioSetting> settings)
    {
        List<(string Name, object? Value)> pairs =
        [
            (FormatKey, FormatVersion),
            (ProtocolKey, family.Protocol),
            .. settings
                .Where(setting => setting.IsWritable && setting.Value is not null)
                .Select(setting => (setting.Name, setting.Value)),
        ];
        UserFiles.WriteAtomically(path, CheckExtension(path) == ".JSON" ? AsJson(pairs) : AsPowerShellData(pairs));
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

    private Arguments Settings(string path, string text, RadioFamily family)
    {
        var all = CheckExtension(path) == ".JSON" ? Json.ReadObject(text) : readPowerShellData(text);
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
