using RadioTools.Dpa;

namespace RadioTools.Simulators;

// Standing in for a node on another simulator's cable. A coordinator takes that one's lock, never the reverse.
internal sealed partial class Transceiver
{
    private Transceiver? _original;

    public void StandInFor(Transceiver original) => _original = original;

    /// <summary>Takes over what decides whether the original is heard. A bond made elsewhere keeps it out.</summary>
    public void Mirror(Transceiver original)
    {
        lock (original.Network.Clock.Sync)
        {
            if (original.Address is null)
            {
                Address = null;
                Vrn = 0;
            }

            var isDeaf = original.Network.Host.Defect == Air.DeafRadio;
            IsReachable = original.Address == Address && original.IsPowered && original.IsReachable && !isDeaf;
            Rssi = Network.Host.Defect == Air.WeakRadio ? Air.WeakDbm : original.Rssi;
            Password = original.Password;
            Preset(DpaConfiguration.Channel, original.Channel);
        }
    }

    /// <summary>A bond that was made or removed over the air shows on the original's cable.</summary>
    private void ShareBond()
    {
        if (_original is not { } original)
        {
            return;
        }

        lock (original.Network.Clock.Sync)
        {
            original.Address = Address;
            original.Preset(DpaConfiguration.Channel, Channel);
        }
    }
}
