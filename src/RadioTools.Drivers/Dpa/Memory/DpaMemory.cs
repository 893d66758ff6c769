namespace RadioTools.Dpa;

/// <summary>Bytes of a device's memory.</summary>
public sealed class DpaMemoryBlock : RadioResult
{
    internal DpaMemoryBlock(int node, DpaPeripheral memory, int address, byte[] data)
    {
        Node = node;
        Memory = memory.ToString();
        Address = address;
        Data = data;
    }

    public int Node { get; }

    public string Memory { get; }

    public int Address { get; }

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public int MemoryAddress => Address;

    public byte[] Data { get; }

    public string Hex => HexText.Format(Data);
}

/// <summary>Reads and writes RAM, EEPROM and EEEPROM at any length, in the pieces that the device takes.</summary>
internal sealed class DpaMemory(DpaClient client, int node, DpaPeripheral memory)
{
    private const int Block = 16;
    private const int Page = 64;
    private const int SmallestRam = 48;
    private const int ShortPiece = 32;

    private bool _usesShortPieces;

    public DpaMemoryBlock Read(Job job, int address, int length)
    {
        DpaMemoryBlock? block = null;
        InLongPiecesIfAvailable(() => block = ReadPieces(job, address, length));
        return block!;
    }

    /// <summary>Each piece is read back. That also tells whether a write whose answer was lost took place.</summary>
    public void Write(Job job, int address, byte[] data) =>
        InLongPiecesIfAvailable(() => WritePieces(job, address, data));

    private void InLongPiecesIfAvailable(Action work)
    {
        try
        {
            if (!client.Link.TryPlan(work))
            {
                _usesShortPieces = true;
                work();
            }
        }
        catch (RadioException error) when (memory == DpaPeripheral.EEEPROM)
        {
            throw DpaRemedies.WithSleepDefect(error, client.Codec.VersionOf(node));
        }
    }

    private DpaMemoryBlock ReadPieces(Job job, int address, int length)
    {
        var data = new List<byte>(Math.Min(length, 0x8000));
        foreach (var (start, count) in Pieces(job, address, length, isWrite: false))
        {
            if (count < length)
            {
                job.Report($"Reading {memory} of {DpaAddress.Describe(node)}", data.Count, length);
            }

            data.AddRange(ReadPiece(job, start, count));
        }

        return new(node, memory, address, [.. data]) { Port = client.Link.Port };
    }

    private void WritePieces(Job job, int address, byte[] data)
    {
        foreach (var (start, count) in Pieces(job, address, data.Length, isWrite: true))
        {
            if (count < data.Length)
            {
                job.Report($"Writing {memory} of {DpaAddress.Describe(node)}", start - address, data.Length);
            }

            try
            {
                WritePiece(job, start, data.Slice(start - address, count));
            }
            catch (RadioException error) when (start > address)
            {
                throw error.Adding($"The first {start - address} of {data.Length} bytes were written and verified.");
            }
        }
    }

    private bool UsesBlocks(Job job) =>
        memory == DpaPeripheral.EEEPROM && DpaFeature.BlockEeeprom.IsIn(client.Version(job, node));

    private IEnumerable<(int Start, int Count)> Pieces(Job job, int address, int length, bool isWrite)
    {
        DpaAddress.CheckDevice(node);
        var usesBlocks = UsesBlocks(job);
        var (size, most) = Limits(job, (long)address + length, isWrite);
        if (address < 0 || length < 1 || (long)address + length > size)
        {
            var verb = isWrite ? "write" : "read";
            var message =
                $"{memory} of {DpaAddress.Describe(node)} has addresses 0 to {size - 1} to {verb}; "
                + $"{length} byte(s) from {address} do not fit.";
            throw RadioException.Argument(message);
        }

        var boundary = memory switch
        {
            DpaPeripheral.EEEPROM when usesBlocks => Block,
            DpaPeripheral.EEEPROM when isWrite => Page,
            _ => size,
        };
        for (int at = address, count; at < address + length; at += count)
        {
            count = Math.Min(Math.Min(most, address + length - at), boundary - (at % boundary));
            yield return (at, count);
        }
    }

    /// <summary>The memory's size and its longest piece. RAM's size is asked for only where it matters.</summary>
    private (int Size, int Piece) Limits(Job job, long end, bool isWrite)
    {
        var isCoordinator =
            node == DpaAddress.Coordinator
            || (node == DpaAddress.Local && client.Device(job, node).Peripherals.Contains(DpaPeripheral.Coordinator));
        bool Has(DpaFeature feature) => feature.IsIn(client.Version(job, node));
        return memory switch
        {
            DpaPeripheral.RAM when end > SmallestRam && !_usesShortPieces => AskForLimits(job),
            DpaPeripheral.RAM => (SmallestRam, SmallestRam),
            DpaPeripheral.EEPROM => (isCoordinator ? 64 : 192, EepromPiece()),
            _ when UsesBlocks(job) => (isCoordinator ? 256 : 2048, Block),
            _ when !isWrite && Has(DpaFeature.WholeEeepromReadable) => (0x8000, 54),
            _ => (0x4000, 54),
        };
    }

    /// <summary>Asking for the version would cost what longer pieces save, so only a known one counts.</summary>
    private int EepromPiece() =>
        client.Codec.VersionOf(node) is { } version && DpaFeature.LongEepromPieces.IsIn(version) && !_usesShortPieces
            ? 55
            : ShortPiece;

    private (int Size, int Piece) AskForLimits(Job job)
    {
        var information = client.Ask<DpaPeripheralsResponse>(job, node, memory, "PeripheralInformation").Peripherals[0];
        var piece = Math.Min(55, Math.Max(SmallestRam, information.Parameter2));
        return (Math.Max(SmallestRam, information.Parameter1), piece);
    }

    private byte[] ReadPiece(Job job, int start, int count)
    {
        if (UsesBlocks(job))
        {
            var block = new Arguments { ["Address"] = start / Block, ["Length"] = (start % Block) + count };
            return client.Ask(job, node, memory, "Read", block).Data.Slice(start % Block);
        }

        var command = memory == DpaPeripheral.EEEPROM ? "XRead" : "Read";
        return client.Ask(job, node, memory, command, new() { ["Address"] = start, ["Length"] = count }).Data;
    }

    private void WritePiece(Job job, int start, byte[] piece)
    {
        // A block is written from its beginning, so the bytes before the piece go along unchanged.
        var usesBlocks = UsesBlocks(job);
        var head = usesBlocks && start % Block > 0 ? ReadPiece(job, start / Block * Block, start % Block) : [];
        var arguments = new Arguments
        {
            ["Address"] = usesBlocks ? start / Block : start,
            ["Data"] = (byte[])[.. head, .. piece],
        };
        var command = memory == DpaPeripheral.EEEPROM && !usesBlocks ? "XWrite" : "Write";
        for (var attempt = 0; ; attempt++)
        {
            var silence = Job.TimeoutOf(() => client.Ask(job, node, memory, command, arguments));
            if (silence is not null && attempt >= client.Link.Retries(job))
            {
                throw silence;
            }

            if (ReadPiece(job, start, piece.Length).SameAs(piece))
            {
                return;
            }

            if (silence is null)
            {
                var message =
                    $"{memory} of {DpaAddress.Describe(node)} reads back differently at address {start}. "
                    + "The device's own code may use those bytes, or the memory is worn.";
                throw client.Link.Error(RadioErrorId.VerifyFailed, message);
            }
        }
    }
}
