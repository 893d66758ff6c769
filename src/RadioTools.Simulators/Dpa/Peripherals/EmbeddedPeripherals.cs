using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>Memories, LEDs, pins and serial ports. The UART and SPI have their output wired to their input.</summary>
internal sealed class EmbeddedPeripherals(Transceiver device)
{
    private const int Block = 16;
    private const int Page = 64;
    private const int WritableEeeprom = 0x4000;
    private const int WholeEeeprom = 0x8000;

    private readonly Dictionary<DpaPeripheral, byte[]> _memories = [];
    private readonly List<byte> _serial = [];
    private readonly byte[] _pins = new byte[5];
    private bool _isUartOpen;

    public string[] Leds { get; } = ["Off", "Off"];

    /// <summary>How many writes the external EEPROM has taken.</summary>
    public int ExternalWrites { get; private set; }

    /// <summary>The external EEPROM takes writes without complaint, and keeps none.</summary>
    public bool IsExternalWorn { get; set; }

    public bool HasSerialData => _serial.Count > 0;

    public void Reset()
    {
        _memories.Remove(DpaPeripheral.RAM);
        _serial.Clear();
        Array.Clear(_pins, 0, _pins.Length);
        Leds[0] = Leds[1] = "Off";
        _isUartOpen = device.Has(DpaFeature.UartOpensAtStart);
    }

    public byte[] StartupScript(bool isIoSetup)
    {
        if (device.Has(DpaFeature.BlockEeeprom))
        {
            return isIoSetup ? ExternalBytes(0x7A0, 32) : ExternalBytes(0x7C0, 64);
        }

        return ExternalBytes(isIoSetup ? 0x40 : 0, 64);
    }

    public byte[] ExternalBytes(int address, int length) =>
        [.. Memory(DpaPeripheral.EEEPROM).Skip(address).Take(length)];

    /// <summary>As a handler does that keeps a counter there.</summary>
    public void ChangeExternalByte(int address) => Memory(DpaPeripheral.EEEPROM)[address % WritableEeeprom]++;

    /// <summary>The two parameters of a memory's peripheral information.</summary>
    public byte[] SizeAndPiece(DpaPeripheral kind) =>
        kind switch
        {
            not DpaPeripheral.EEEPROM => [(byte)Size(kind), (byte)LongestPiece(kind)],
            _ when device.Has(DpaFeature.BlockEeeprom) => [device.IsCoordinator ? (byte)16 : (byte)128, Block],
            _ when device.Has(DpaFeature.WritesAcrossPages) => [WholeEeeprom / 256, 0],
            _ => [WholeEeeprom / 256, Page],
        };

    public Outcome Execute(DpaRequest request) =>
        request.Peripheral switch
        {
            DpaPeripheral.RAM when request.Spec!.Name == "ReadAny" => ReadAny(request),
            DpaPeripheral.EEEPROM when device.HasLostEeeprom => DpaStatus.ErrorFail,
            DpaPeripheral.RAM or DpaPeripheral.EEPROM or DpaPeripheral.EEEPROM => Access(request),
            DpaPeripheral.LEDR or DpaPeripheral.LEDG => Led(request),
            DpaPeripheral.IO => Pins(request),
            DpaPeripheral.Thermometer => Thermometer(),
            DpaPeripheral.UART or DpaPeripheral.SPI => Serial(request),
            _ => DpaStatus.Ok,
        };

    private byte[] Led(DpaRequest request)
    {
        var name = request.Spec!.Name;
        var led = request.Peripheral - DpaPeripheral.LEDR;
        if (name == "Get")
        {
            return Leds[led] == "On" ? [1] : [0];
        }

        Leds[led] = name == "Pulse" ? "Off" : name;
        return [];
    }

    private byte[] Pins(DpaRequest request)
    {
        var name = request.Spec!.Name;
        foreach (var step in request.Data.InGroupsOf(3).Where(step => name == "Set" && step[0] < _pins.Length))
        {
            _pins[step[0]] = (byte)((_pins[step[0]] & ~step[1]) | (step[2] & step[1]));
        }

        return name == "Get" ? _pins.Slice(0) : [];
    }

    private byte[] Thermometer()
    {
        if (device.Temperature is not { } degrees)
        {
            return [0x80, 0, 0];
        }

        var sixteenths = (int)Math.Round(degrees * 16);
        var sent = device.Has(DpaFeature.SignedThermometer) ? sixteenths : sixteenths & 0xFFF;
        return [(byte)(sixteenths >> 4), .. sent.ToLittleEndian(2)];
    }

    private Outcome Serial(DpaRequest request)
    {
        var name = request.Spec!.Name;
        if (name is "Open" or "Close")
        {
            _isUartOpen = name == "Open";
            return DpaStatus.Ok;
        }

        if (request.Peripheral == DpaPeripheral.UART && !_isUartOpen)
        {
            return DpaStatus.ErrorFail;
        }

        if (name == "ClearWriteRead")
        {
            _serial.Clear();
        }

        _serial.AddRange(request.Data.Skip(1).Take(55 - _serial.Count));
        byte[] read = request.Data[0] == DpaFields.NoReading ? [] : [.. _serial];
        _serial.RemoveRange(0, read.Length);
        return read;
    }

    /// <summary>Only the RAM peripheral's own block is simulated. The rest reads as zeros.</summary>
    private byte[] ReadAny(DpaRequest request)
    {
        const int peripheralRam = 0x620;
        var offsets = Enumerable.Range(request.Get<int>("Address") - peripheralRam, request.Get<int>("Length"));
        return [.. offsets.Select(offset => Memory(DpaPeripheral.RAM).ElementAtOrDefault(offset))];
    }

    private Outcome Access(DpaRequest request)
    {
        var kind = request.Peripheral;
        var addressSize = request.Spec!.Request.Fields[0].MaxSize;
        var isByBlock = kind == DpaPeripheral.EEEPROM && addressSize == 1;
        var address = (int)request.Data.LittleEndian(0, addressSize);
        var rest = request.Data.Slice(addressSize);
        var isRead = request.Spec.Effect == Effect.Reads;
        var length = isRead ? rest[0] : rest.Length;
        if (length > LongestPiece(kind))
        {
            return DpaStatus.ErrorDataLen;
        }

        // The blocks cover the first 2 kB, of which a coordinator keeps the start for itself.
        address = isByBlock ? (address * Block) + (device.IsCoordinator ? 0x700 : 0) : address;
        var readsAll = isRead && kind == DpaPeripheral.EEEPROM && device.Has(DpaFeature.WholeEeepromReadable);
        var end = isByBlock ? 0x800 : Size(kind);
        if (address + length > (readsAll ? WholeEeeprom : end))
        {
            return DpaStatus.ErrorAddr;
        }

        if (kind == DpaPeripheral.EEEPROM && !isByBlock && device.Has(DpaFeature.EeepromAccessChangesRam))
        {
            // No source says which values are left there.
            request.Data.Slice(0, 3).CopyTo(Memory(DpaPeripheral.RAM), 0);
        }

        if (isRead)
        {
            return Read(kind, address, length);
        }

        Write(kind, address, rest);
        return DpaStatus.Ok;
    }

    private byte[] Read(DpaPeripheral kind, int address, int length)
    {
        byte[] own = [.. Memory(kind).Skip(address).Take(length)];
        var beyond = length - own.Length;
        var tables = device.IsCoordinator ? device.Network.Tables.Read(address + own.Length, beyond) : new byte[beyond];
        return [.. own, .. tables];
    }

    private void Write(DpaPeripheral kind, int address, byte[] data)
    {
        var isExternal = kind == DpaPeripheral.EEEPROM;
        ExternalWrites += isExternal ? 1 : 0;
        if (device.Network.Host.Defect == "IgnoresWrites" || (isExternal && IsExternalWorn))
        {
            return;
        }

        // The chip goes on at the start of the same page, unless the firmware splits the write.
        var wraps = isExternal && !device.Has(DpaFeature.WritesAcrossPages);
        for (var i = 0; i < data.Length; i++)
        {
            var at = wraps ? (address / Page * Page) + ((address + i) % Page) : address + i;
            Memory(kind)[at] = data[i];
        }
    }

    private int Size(DpaPeripheral kind) =>
        kind switch
        {
            DpaPeripheral.RAM => device.IsSeriesG ? 80 : 48,
            DpaPeripheral.EEPROM => device.IsCoordinator ? 64 : 192,
            _ => WritableEeeprom,
        };

    private int LongestPiece(DpaPeripheral kind) =>
        kind switch
        {
            DpaPeripheral.RAM => device.IsSeriesG ? 55 : 48,
            DpaPeripheral.EEPROM => device.Has(DpaFeature.LongEepromPieces) ? 55 : 32,
            _ => 54,
        };

    private byte[] Memory(DpaPeripheral kind)
    {
        var blank = kind == DpaPeripheral.RAM ? (byte)0 : (byte)0xFF;
        return _memories.GetOrAdd(kind, () => [.. Enumerable.Repeat(blank, Size(kind))]);
    }
}
