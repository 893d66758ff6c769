using RadioTools.Dpa;

namespace RadioTools.Simulators;

// A beaming sensor, which only sends, and the aggregating repeater that answers for it.
internal sealed partial class Transceiver
{
    private const int BeamingPeriodMs = 60000;

    private static readonly string[] BeamedControls = ["Temperature", "Sensors", "Rssi"];

    private BeamedPacket? _packet;
    private double _beamedAt;

    /// <summary>It sleeps between its packets, and hears nothing.</summary>
    public bool IsBeaming { get; private set; }

    /// <summary>Where sensors beam, every router that is new enough aggregates.</summary>
    public bool Aggregates =>
        Vrn > 0 && Has(DpaFeature.OfflineFrc) && Network.Devices.Exists(device => device.IsBeaming);

    /// <summary>Null until a repeater has heard one.</summary>
    public BeamedPacket? LastPacket()
    {
        BeamIfDue();
        return _packet;
    }

    /// <summary>A new value is beamed at once, as a sensor does with an alarm.</summary>
    private Controls WithBeamingControls(Controls controls)
    {
        foreach (var name in BeamedControls)
        {
            controls[name] += _ => Beam();
        }

        controls["Beaming"] = value => SetBeaming(Values.ToBoolean(value, "Beaming"));
        return controls;
    }

    private void SetBeaming(bool isOn)
    {
        if (isOn && (Standards is null || Address is null))
        {
            throw RadioException.Argument("Only a bonded node from DPA 3.00 can beam.");
        }

        IsBeaming = isOn;
        Beam();
    }

    private void BeamIfDue()
    {
        if (Network.Clock.EventTime - _beamedAt >= BeamingPeriodMs)
        {
            Beam();
        }
    }

    private void Beam()
    {
        _beamedAt = Network.Clock.EventTime;
        var isHeard = IsPowered && IsReachable && Channel == Network.Coordinator.Channel;
        if (IsBeaming && isHeard && Standards is { } standards)
        {
            _packet = new([.. standards.Measure(), (DpaSensorTypes.Rssi, Rssi)]);
        }
    }
}
