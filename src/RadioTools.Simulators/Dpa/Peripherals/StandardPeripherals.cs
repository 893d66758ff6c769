using System.Collections;
using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>A node's IQRF standards. All have sensors; every third from 2 has relays, and from 3 lights.</summary>
internal sealed class StandardPeripherals(Transceiver device, int index)
{
    public const int PlainHwpid = 0x000F;

    private const int OutputCount = 4;

    private readonly List<(DpaSensorType Type, Func<double?> Value)> _sensors =
    [
        (DpaSensorTypes.Temperature, () => device.Temperature),
        (DpaSensorTypes.Of(0x80), () => 38 + (index * 5 % 19)),
        (DpaSensorTypes.Of(0x02), () => 420 + (index * 97 % 500)),
    ];

    private readonly byte[] _levels = new byte[2];
    private int _outputs;
    private int _millivolts;

    public IEnumerable<int> Numbers =>
        (index % 3) switch
        {
            2 => [0x5E, 0x4B],
            0 => [0x5E, 0x4A, 0x71],
            _ => [0x5E],
        };

    /// <summary>A gateway keeps one description for each HWPID, so each kind of equipment has its own.</summary>
    public int Hwpid =>
        (index % 3) switch
        {
            2 => 0x002F,
            0 => 0x003F,
            _ => 0x0002,
        };

    /// <summary>How long the sensors take to measure.</summary>
    public int DelayMs { get; set; }

    public static byte VersionOf(DpaPeripheral standard) =>
        standard switch
        {
            DpaPeripheral.Sensor => 15,
            DpaPeripheral.BinaryOutput => 4,
            DpaPeripheral.LegacyLight => 5,
            _ => 1,
        };

    /// <summary>The FRC parameters that leave the sensors enough time. Null for a command that reads none.</summary>
    public int? ResponseTimeCode(int command)
    {
        var isForSensors = Array.Exists(DpaFrcCommands.All, row =>
            row.Number == command && row.Standard == (int)DpaPeripheral.Sensor
        );
        return isForSensors ? DpaTiming.FrcParametersFor(DelayMs, device.Version) : null;
    }

    public IEnumerable<(DpaSensorType Type, double? Value)> Measure() =>
        _sensors.Select(sensor => (sensor.Type, sensor.Value()));

    public void SetSensors(object? values)
    {
        if (values is not IDictionary table)
        {
            throw Values.Refuse(values, "Sensors", "a hashtable such as @{ CO2 = 900 }");
        }

        foreach (var key in table.Keys)
        {
            var type = DpaSensorTypes.Named(key);
            double? value = table[key] is null ? null : Values.ToReal(table[key], Values.Format(key));
            if (type.Size == 0 || (type.Custom is not null && type.Code is not (0x1F or 0x81 or 0xA0)))
            {
                throw RadioException.Unsupported($"The simulator has no {type.Quantity} sensor.");
            }

            var at = _sensors.FindIndex(sensor => sensor.Type == type);
            if (at < 0)
            {
                _sensors.Add((type, () => value));
            }
            else
            {
                _sensors[at] = (type, () => value);
            }
        }
    }

    public Outcome Execute(DpaRequest request)
    {
        var data = request.Data;
        switch (request.Name)
        {
            case "Sensor.Enumerate":
                return _sensors.Select(sensor => (byte)sensor.Type.Code).ToArray();
            case "Sensor.ReadSensors" or "Sensor.ReadSensorsWithTypes":
                return ReadSensors(data, withTypes: request.Command == 1);
            case "BinaryOutput.Enumerate":
                return new byte[] { OutputCount };
            case "BinaryOutput.SetOutput":
                return SetOutputs(data);
            case "Light.SendCommands":
                return data.InGroupsOf(2).SelectMany(_ => new byte[] { 0x80, 0 }).ToArray();
            case "Light.SendCommandsAsync":
                return DpaStatus.Ok;
            case "Light.SetVoltage":
                var before = _millivolts;
                _millivolts = data[1] == 0x80 ? before : (int)data.LittleEndian(0, 2);
                return before.ToLittleEndian(2);
            case "LegacyLight.Enumerate":
                return new[] { (byte)_levels.Length };
            default:
                return request.Peripheral == DpaPeripheral.LegacyLight
                    ? SetLevels(request.Command, data)
                    : DpaStatus.ErrorPcmd;
        }
    }

    /// <returns>Null for a command that is not of a standard which this node has.</returns>
    public long? FrcValue(DpaFrcRound round, int responseTimeMs)
    {
        var data = round.UserData;
        if (!Numbers.Contains(round.Command.Standard ?? 0))
        {
            return null;
        }

        if (round.Command.Standard != 0x5E)
        {
            return round.Command.Name switch
            {
                "LightVoltage" => _millivolts ^ 0x8000,
                "LightCommand" => 0x80,
                "LightOnOff" when _levels.ElementAtOrDefault(data[1]) > 0 => 3,
                _ => 2,
            };
        }

        if (DelayMs > responseTimeMs)
        {
            // A handler that overruns the response time misses its turn.
            return 0;
        }

        var (type, value) = _sensors
            .Where(sensor => data[1] == 0 || sensor.Type.Code == data[1])
            .ElementAtOrDefault(data.ElementAtOrDefault(2) & 31);
        return type is null || round.Bits == 2 ? 1 : type.ToFrc(value(), round.Bits);
    }

    private Outcome ReadSensors(byte[] data, bool withTypes)
    {
        var reply = new List<byte>();
        foreach (var (type, value) in _sensors.Where((_, at) => data.Length == 0 ? at == 0 : data.Bit(at)))
        {
            if (withTypes)
            {
                reply.Add((byte)type.Code);
            }

            reply.AddRange(type.Encode(value()));
        }

        return reply.Count > DpaMessage.MaxData
            ? DpaStatus.ErrorFail
            : new Outcome(DpaStatus.Ok, [.. reply]) { DelayMs = DelayMs };
    }

    private Outcome SetOutputs(byte[] data)
    {
        var chosen = data.Slice(0, 4).SetBits().ToList();
        var before = _outputs;
        if (data.Length != 4 + chosen.Count)
        {
            return DpaStatus.ErrorDataLen;
        }

        foreach (var output in chosen.Where(output => output < OutputCount))
        {
            var state = data[4 + chosen.IndexOf(output)];
            _outputs = state == 0 ? _outputs & ~(1 << output) : _outputs | (1 << output);
            if (state > 1)
            {
                device.Network.Clock.Schedule(state.Bit(7) ? (state & 0x7F) * 1000 : state * 60000, () =>
                    _outputs &= ~(1 << output)
                );
            }
        }

        return before.ToLittleEndian(4);
    }

    private Outcome SetLevels(int command, byte[] data)
    {
        var before = new List<byte>();
        var at = 4;
        foreach (var light in data.Slice(0, 4).SetBits())
        {
            if (at >= data.Length)
            {
                return DpaStatus.ErrorDataLen;
            }

            var level = data[at] & 0x7F;
            at += data[at].Bit(7) ? 2 : 1;
            before.Add(_levels.ElementAtOrDefault(light));
            if (light < _levels.Length && level <= 100)
            {
                var wanted = command switch
                {
                    0 => level,
                    1 => _levels[light] + level,
                    _ => _levels[light] - level,
                };
                _levels[light] = (byte)Math.Max(0, Math.Min(100, wanted));
            }
        }

        return before.ToArray();
    }
}
