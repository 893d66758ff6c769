namespace RadioTools.Dpa;

/// <summary>The settings that are secrets: the two keys, and the code that bonds a node. None can be read.</summary>
internal sealed class DpaSecurity(DpaClient client) : IBondKeeper
{
    private const int KeySize = 16;
    private const string CodeName = "Code";
    private const string KeyForm = "1 to 16 ASCII characters, or 32 hex digits";

    // A link order keeps a key out of shared writes, and puts it after the configuration.
    public static readonly SettingDefinition[] Definitions =
    [
        Key(
            "AccessPassword",
            "What a node needs to join the network. It also encrypts backups, the service mode and DPA peer to peer.",
            linkOrder: 3
        ),
        Key("UserKey", "The AES-128 key with which a custom handler can encrypt its own data.", linkOrder: 4),
        new(CodeName, ParseCode)
        {
            IsReadable = false,
            IsSecret = true,
            Field = Described(CodeName, "an IQRF Code", "The code on a node's label, by which a manifest bonds it."),
        },
    ];

    public int LastNode => DpaAddress.LastNode;

    public static void CheckVersion(SettingDefinition key, int version)
    {
        if (!DpaFeature.Security.IsIn(version))
        {
            throw RadioException.Unsupported($"DPA {DpaVersions.Format(version)} has no {key.Name}. Leave it out.");
        }
    }

    public void Write(Job job, int node, SettingValue key)
    {
        var arguments = new Arguments { ["Type"] = key.Setting.Name, ["Key"] = ((Secret)key.Value!).Bytes };
        client.Ask(job, node, DpaPeripheral.OS, "SetSecurity", arguments);
    }

    public Dictionary<int, string?> List(Job job) =>
        new DpaNetwork(client).List(job).ToDictionary(node => node.Node, node => node.ModuleId);

    public void CheckSupport(Job job)
    {
        var version = client.Version(job);
        if (!DpaFeature.SmartConnect.IsIn(version))
        {
            var cause = $"A coordinator with DPA {DpaVersions.Format(version)} cannot bond by a code.";
            throw client.Link.Error(RadioErrorId.Unsupported, $"{cause} Bond the node by its button with Add-DpaNode.");
        }
    }

    public void Bond(Job job, int node, JoinCode code) =>
        new DpaBonding(client).ByCode(job, node, new(code.Identity, code.Bytes, null));

    private static SettingDefinition Key(string name, string meaning, int linkOrder) =>
        new(name, value => ParseKey(value, name))
        {
            IsReadable = false,
            IsSecret = true,
            LinkOrder = linkOrder,
            Field = Described(name, KeyForm, meaning),
        };

    private static Field Described(string name, string form, string meaning) =>
        Field.Text(name, form, Values.Format).Means(meaning).Secret();

    private static JoinCode ParseCode(object? value)
    {
        var code = IqrfCode.Parse(Secret.Reveal(value, CodeName));
        return new(code.ModuleId, code.Ibk);
    }

    /// <summary>The two forms of the vendor's IDE: ASCII that is padded with zeros, or hex.</summary>
    private static Secret ParseKey(object? value, string name)
    {
        var bytes = value as byte[] ?? KeyBytes(Secret.Reveal(value, name));
        if (bytes is not { Length: > 0 and <= KeySize })
        {
            throw RadioException.Argument($"{name} must be {KeyForm}.");
        }

        return new([.. bytes, .. new byte[KeySize - bytes.Length]]);
    }

    private static byte[]? KeyBytes(string text)
    {
        if (text.Length <= KeySize)
        {
            return text.All(letter => letter is >= ' ' and <= '~') ? Encoding.ASCII.GetBytes(text) : null;
        }

        var digits = string.Concat(text.Where(letter => letter is not (' ' or '.' or ':' or '-')));
        return digits.Length == 2 * KeySize && digits.All(Uri.IsHexDigit) ? HexText.Parse(digits) : null;
    }
}
