namespace RadioTools;

/// <summary>
/// Streams the messages of a pcapng trace, in either byte order, as RadioTools or Wireshark's tools wrote it.
/// </summary>
internal sealed class PcapngReader(Stream file, TraceSource source, Job job)
{
    private const int LargestBlock = 1024 * 1024;
    private const int SmallestBlock = 12;
    private const int MostInterfaces = 256;
    private const byte Microseconds = 6;
    private const double LatestTicks = 2e18;

    // Places in an interface block, and in a packet block.
    private const int InterfaceOptionsAt = 16;
    private const int InterfaceAt = 8;
    private const int TimeAt = 12;
    private const int LengthAt = 20;
    private const int DataAt = 28;

    private readonly List<Capture> _interfaces = [];
    private bool _isBigEndian;
    private long _offset;

    public IEnumerable<RadioMessage> Read()
    {
        var head = new byte[SmallestBlock];
        while (Fill(head, 0) is > 0 and var got)
        {
            if (head.LittleEndian(0, 4) == Pcapng.Section && got == SmallestBlock)
            {
                _isBigEndian = head.BigEndian(8, 4) == Pcapng.ByteOrder;
                if (Number(head, 8, 4) != Pcapng.ByteOrder)
                {
                    throw Damaged("a section header has no byte-order mark");
                }

                _interfaces.Clear();
            }

            var length = got < SmallestBlock ? SmallestBlock : Number(head, 4, 4);
            if (length is < SmallestBlock or > LargestBlock || length % 4 != 0)
            {
                throw Damaged($"a block claims {length} bytes");
            }

            var block = new byte[length];
            head.CopyTo(block, 0);
            if (got < SmallestBlock || Fill(block, SmallestBlock) < length)
            {
                if (_interfaces.Count == 0)
                {
                    throw Damaged("it ends inside its header");
                }

                job.Warn(
                    $"{source.Path} is cut off in the block at offset {_offset}. The messages before it are whole."
                );
                yield break;
            }

            if (Number(block, block.Length - 4, 4) != length)
            {
                throw Damaged("a block's two lengths differ");
            }

            var type = Number(block, 0, 4);
            if (type == Pcapng.Interface)
            {
                AddInterface(block);
            }

            if (type == Pcapng.Packet)
            {
                yield return ReadPacket(block);
            }

            _offset += length;
            job.Token.ThrowIfCancellationRequested();
        }
    }

    private static int Padded(int length) => (length + 3) & ~3;

    private static DateTime? TimeOf(long units, double ticksPerUnit)
    {
        if (units < 0 || units * ticksPerUnit >= LatestTicks)
        {
            return null;
        }

        // A double cannot hold today's date to the microsecond.
        const int TicksPerMicrosecond = 10;
        var ticks = ticksPerUnit == TicksPerMicrosecond ? units * TicksPerMicrosecond : (long)(units * ticksPerUnit);
        return Pcapng.Epoch.AddTicks(ticks);
    }

    private int Fill(byte[] buffer, int at)
    {
        while (at < buffer.Length && file.Read(buffer, at, buffer.Length - at) is > 0 and var count)
        {
            at += count;
        }

        return at;
    }

    private long Number(byte[] bytes, int at, int size) =>
        _isBigEndian ? bytes.BigEndian(at, size) : bytes.LittleEndian(at, size);

    private byte[]? Option(byte[] block, int at, int code)
    {
        while (at + 8 <= block.Length && Number(block, at, 2) is not 0 and var found)
        {
            var size = (int)Number(block, at + 2, 2);
            if (at + size + 8 > block.Length)
            {
                throw Damaged("an option runs past its block");
            }

            if (found == code)
            {
                return block.Slice(at + 4, size);
            }

            at += 4 + Padded(size);
        }

        return null;
    }

    private void AddInterface(byte[] block)
    {
        if (block.Length < InterfaceOptionsAt + 4 || _interfaces.Count == MostInterfaces)
        {
            throw Damaged("an interface block is not valid");
        }

        var description = Option(block, InterfaceOptionsAt, Pcapng.InterfaceDescription) ?? [];
        var words = description.AsText().TrimEnd('\0').Split(' ');
        string? Word(string key) =>
            Array.Find(words, word => word.StartsWith(key + "=", StringComparison.Ordinal))?[(key.Length + 1)..];
        if (Word("format") is { } format && Values.AsInteger(format) != Pcapng.FormatVersion)
        {
            throw Damaged($"it has format {Values.Shorten(format)}, which needs a newer RadioTools");
        }

        var protocol = Word("protocol")
            ?? source.Family?.Protocol
            ?? throw Damaged("it does not name its protocol, so RadioTools did not record it; give -Protocol");
        var family = source.Families.FirstOrDefault(known => known.Protocol == protocol)
            ?? throw Damaged($"its protocol '{Values.Shorten(protocol)}' is unknown");
        var variant = family
            .Variants.Concat(family.OfflineVariants)
            .FirstOrDefault(known => Names.Same(known, source.Variant ?? Word("variant") ?? ""))
            ?? family.Variants[0];
        source.FollowsVersionTables = Values.AsInteger(Word("exchanges")) >= Pcapng.ExchangesVersion;
        source.IsOfSharedPort = Word("shared") == "1";
        var codec = family.CreateCodec(variant);
        var resolution = Option(block, InterfaceOptionsAt, Pcapng.TimeResolution) is [var code] ? code : Microseconds;
        var unitsPerSecond = Math.Pow(resolution.Bit(7) ? 2 : 10, resolution & 0x7F);
        FrameDecoder?[] decoders =
        [
            codec.CreateDecoder(Way.Unknown),
            codec.CreateDecoder(Way.Sent),
            codec.CreateDecoder(Way.Received),
        ];
        _interfaces.Add(new(codec, family, decoders, TimeSpan.TicksPerSecond / unitsPerSecond));
        source.Found(family, variant);
    }

    private RadioMessage ReadPacket(byte[] block)
    {
        var room = block.Length - DataAt - 4;
        if (room < 0 || Number(block, InterfaceAt, 4) >= _interfaces.Count || Number(block, LengthAt, 4) > room)
        {
            throw Damaged("a packet's length or interface is not valid");
        }

        var (codec, family, decoders, ticksPerUnit) = _interfaces[(int)Number(block, InterfaceAt, 4)];
        var bytes = block.Slice(DataAt, (int)Number(block, LengthAt, 4));
        var optionsAt = DataAt + Padded(bytes.Length);
        var flags = Option(block, optionsAt, Pcapng.Flags);
        var way = (flags?.Length == 4 ? Number(flags, 0, 4) & 3 : 0) switch
        {
            Pcapng.Inbound => Way.Received,
            Pcapng.Outbound => Way.Sent,
            _ => Way.Unknown,
        };
        var isNoise =
            bytes.Length == 0 || Option(block, optionsAt, Pcapng.Comment)?.Has(Kinds.Noise.AsAscii(), 0) == true;
        var message = isNoise
            ? new RadioNoise(family.Protocol, bytes, false) { Way = way }
            : codec.ReadRecorded(bytes, way, decoders[(int)way]);
        if (message is null)
        {
            job.Fail(Damaged($"a packet is not a valid {family.Protocol} frame"));
        }

        message ??= new RadioNoise(family.Protocol, bytes, codec.CarriesSecrets) { Way = way };
        message.UtcTime = TimeOf((Number(block, TimeAt, 4) << 32) | Number(block, TimeAt + 4, 4), ticksPerUnit);
        return message;
    }

    private RadioException Damaged(string cause) => source.Damaged($"offset {_offset}", cause);

    /// <param name="Decoders">One for each <see cref="Way"/>.</param>
    private sealed record Capture(Codec Codec, RadioFamily Family, FrameDecoder?[] Decoders, double TicksPerUnit);
}
