using RadioTools.Nivis;

namespace RadioTools.Simulators;

/// <summary>
/// A WirelessHART modem that has joined the gateways on its air. As the dev kit does, it gives its host's channels no
/// unit and a status that reads as bad.
/// </summary>
internal sealed class ModemRadio
{
    private const int MostPublished = 8;

    private readonly List<(int Serial, int Hart)> _codes;
    private readonly FieldDevice _device;

    public ModemRadio(SimulatedDevice modem, Air air, byte[] asked)
    {
        _codes = NivisVariableCodes.Of([.. asked.Select(code => (int)code)]);
        _device = air.Join<FieldDevice>(modem, others =>
        {
            var number = Enumerable
                .Range(1, others.Count + 1)
                .First(free => !others.Exists(other => other.Address == AddressOf(free)));
            return new(AddressOf(number), $"Modem {number}")
            {
                Published = [.. _codes.Take(MostPublished).Select(pair => (byte)pair.Hart)],
                IsWeak = modem.Defect == Air.WeakRadio,
                IsReachable = modem.Defect != Air.DeafRadio,
            };
        });
        Reset();
    }

    public string Address => _device.Address;

    public void Reset() => _codes.ForEach(pair => _device.Set(pair.Hart, new(Value: null)));

    /// <summary>Of a digital channel, only the last byte is read. Any other is taken for a float.</summary>
    public void Publish(NivisChannel channel)
    {
        var isDigital = NivisAttributes.IsDigital(channel.Attribute);
        var value = isDigital
            ? Math.Min(1, (int)channel.Data[^1])
            : channel.Data.BigEndian(0, NivisAttributes.ValueSize).AsSingle();
        foreach (var (_, hart) in _codes.Where(pair => pair.Serial == channel.Attribute))
        {
            _device.Set(hart, new(value));
        }
    }

    private static string AddressOf(int number) => $"F87001{number:X4}";
}
