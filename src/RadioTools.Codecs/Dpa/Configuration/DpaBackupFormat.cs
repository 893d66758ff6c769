namespace RadioTools.Dpa;

/// <summary>The network data of one device.</summary>
internal sealed record DpaDeviceBackup(string ModuleId, int Node, int Version, List<byte[]> Blocks)
{
    public bool IsCoordinator => Node == DpaAddress.Coordinator;

    /// <summary>
    /// A coordinator's nodes, which its encrypted blocks do not show. Null where the file does not list them.
    /// </summary>
    public List<DpaBond>? Bonds { get; init; }
}

/// <param name="ModuleId">Null where the coordinator does not tell it.</param>
internal sealed record DpaBond(int Node, string? ModuleId)
{
    public override string ToString() => ModuleId is null ? Values.Format(Node) : $"{Node}:{ModuleId}";
}

/// <summary>The .iqrfbkp text. Backups of DPA 2.x have the same form, with their 19-byte blocks.</summary>
internal static class DpaBackupFormat
{
    private const byte CheckStart = 0x5F;

    /// <summary>Our own addition. It stands in [Backup], where other programs look for no device.</summary>
    private const string BondsKey = "Bonds";

    /// <summary>[Backup], the coordinator and every node.</summary>
    private const int MostSections = DpaAddress.LastNode + 2;

    /// <summary>Well above the 256 blocks that a device can have.</summary>
    private const int LongestLine = 65536;

    private static readonly HashSet<string> KnownKeys = new(
        ["Device", "Version", "Address", "DataC", "DataN", BondsKey],
        StringComparer.OrdinalIgnoreCase
    );

    public static int BlockSize(int version) => DpaFeature.EncryptedBackup.IsIn(version) ? 49 : 19;

    public static string Write(IReadOnlyList<DpaDeviceBackup> devices, DateTime created)
    {
        var lines = new List<string>
        {
            "[Backup]",
            $"Created={created.ToString("dd.MM.yyyy HH:mm:ss", CultureInfo.InvariantCulture)}",
        };
        if (devices.FirstOrDefault(device => device.IsCoordinator)?.Bonds is { } bonds)
        {
            lines.Add($"{BondsKey}={string.Join(",", bonds)}");
        }

        foreach (var device in devices)
        {
            var blocks = device.Blocks.SelectMany(block => block).ToArray();
            byte[] data = [.. device.Blocks.Count.ToLittleEndian(2), blocks.Xor(CheckStart), .. blocks];
            lines.AddRange([
                "",
                $"[{device.ModuleId}]",
                $"Device={(device.IsCoordinator ? "Coordinator" : "Node")}",
                $"Version={DpaVersions.Format(device.Version)}",
                $"Data{(device.IsCoordinator ? 'C' : 'N')}={HexText.Format(data, "")}",
                $"Address={device.Node}",
            ]);
        }

        return string.Join("\r\n", lines) + "\r\n";
    }

    public static List<DpaDeviceBackup> Read(string text)
    {
        var sections = ReadSections(text);
        var bonds = ReadBonds(sections.Find(section => Names.Same(section.Name, "Backup")).Keys);
        var devices = sections
            .Where(section => !Names.Same(section.Name, "Backup"))
            .Select(section => ReadDevice(section.Name, section.Keys))
            .Select(device => device.IsCoordinator ? device with { Bonds = bonds } : device)
            .ToList();
        if (devices.Count == 0)
        {
            throw Damaged("it holds no device");
        }

        return devices.GroupBy(device => device.Node).FirstOrDefault(group => group.Count() > 1) is { } twice
            ? throw Damaged($"it holds {DpaAddress.Describe(twice.Key)} twice")
            : devices;
    }

    /// <summary>The blocks count down to zero, so a whole set holds each count once.</summary>
    public static bool IsWhole(List<byte[]> blocks) =>
        blocks
            .Select(block => (int)(block.Length == 19 ? block[0] : block[^1]))
            .OrderBy(left => left)
            .SequenceEqual(Enumerable.Range(0, blocks.Count));

    /// <summary>The list only informs, so one that cannot be read counts as missing.</summary>
    private static List<DpaBond>? ReadBonds(Arguments? keys)
    {
        if (keys is null || !keys.TryGetValue(BondsKey, out var list))
        {
            return null;
        }

        var bonds = Values.ToWords(list).ConvertAll(bond => Values.Format(bond).Split(':'));
        return bonds.TrueForAll(parts => Values.AsInteger(parts[0]) is > 0 and <= DpaAddress.LastNode)
            ? bonds.ConvertAll(parts => new DpaBond((int)Values.AsInteger(parts[0])!, parts.ElementAtOrDefault(1)))
            : null;
    }

    private static List<(string Name, Arguments Keys)> ReadSections(string text)
    {
        var sections = new List<(string Name, Arguments Keys)>();
        using var reader = new StringReader(text);
        for (var number = 1; reader.ReadLine()?.Trim() is { } line; number++)
        {
            if (line.Length == 0 || line[0] is ';' or '#')
            {
                continue;
            }

            if (line.Length > LongestLine)
            {
                throw Damaged($"line {number} passes the limit of {LongestLine} characters");
            }

            var equals = line.IndexOf('=');
            if (line[0] == '[' && line[^1] == ']')
            {
                sections.Add((line[1..^1].Trim(), []));
            }
            else if (equals <= 0 || sections.Count == 0)
            {
                throw Damaged($"line {number} is neither a [section] nor a key=value inside one");
            }
            else if (line[..equals].Trim() is var key && KnownKeys.Contains(key))
            {
                sections[^1].Keys[key] = line[(equals + 1)..].Trim();
            }

            if (sections.Count > MostSections)
            {
                throw Damaged($"it passes the limit of {MostSections} sections, which a full network has");
            }
        }

        return sections;
    }

    private static DpaDeviceBackup ReadDevice(string name, Arguments keys)
    {
        var section = $"[{Values.Shorten(name)}]";
        string Key(string key) =>
            keys.TryGetValue(key, out var value) ? Values.Format(value) : throw Damaged($"{section} has no {key}");
        if (name.Length is 0 or > 8 || !name.All(Uri.IsHexDigit))
        {
            throw Damaged($"{section} is not a module id");
        }

        var isCoordinator = Names.Same(Key("Device"), "Coordinator");
        if (!isCoordinator && !Names.Same(Key("Device"), "Node"))
        {
            throw Damaged($"{section} is neither a Coordinator nor a Node");
        }

        var version = DpaVersions.TryParse(Key("Version")) ?? throw Damaged($"{section} has no valid Version");
        bool FitsRole(long address) => isCoordinator ? address == 0 : address is >= 1 and <= DpaAddress.LastNode;
        if (Values.AsInteger(Key("Address")) is not { } node || !FitsRole(node))
        {
            throw Damaged($"{section} has no valid Address");
        }

        var data = HexText.TryParse(Key(isCoordinator ? "DataC" : "DataN"), out _)
            ?? throw Damaged($"the data of {section} is not hex");
        var size = BlockSize(version);
        if (data.Length < 3 + size || data.Length != 3 + (data.LittleEndian(0, 2) * size))
        {
            throw Damaged($"the data of {section} is not as long as its block count says");
        }

        if (data.Slice(3).Xor(CheckStart) != data[2])
        {
            throw Damaged($"the data of {section} fails its check byte");
        }

        var blocks = data.Slice(3).InGroupsOf(size).ToList();
        return IsWhole(blocks)
            ? new(name.ToUpperInvariant().PadLeft(8, '0'), (int)node, version, blocks)
            : throw Damaged($"{section} has a missing or doubled block");
    }

    private static RadioException Damaged(string cause) =>
        RadioException.Argument(
            $"The backup is not a whole .iqrfbkp file: {cause}. Nothing was restored; use another copy."
        );
}
