using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>The options that start a network in need of maintenance. Each is short for a device's control.</summary>
internal sealed class NetworkTroubles(SimulatedNetwork network, SimulatorOptions options)
{
    private const double LowVolts = 2.6;
    private const string FormerModule = "8100FFF0";

    public void Apply()
    {
        Nodes("weak").ForEach(node => Set(node, "Rssi", Air.WeakDbm));
        if (network.Host.Defect == Air.WeakRadio)
        {
            network.Devices.ForEach(node => Set(node, "Rssi", Air.WeakDbm));
        }

        Nodes("lowBattery").ForEach(node => Set(node, "SupplyVoltage", LowVolts));
        Nodes("tr77").ForEach(node => Set(node, "Model", "TR-77D"));
        Nodes("wrongId").ForEach(node => Set(node, "StoredModuleId", FormerModule));
        Nodes("unrouted").ForEach(node => Set(node, "ForgetRoute", true));
        Nodes("twoAt").ForEach(node => Set(Spare("twoAt"), "Address", node.Address));
        for (var left = options.Number("prebonded", 0, DpaAddress.LastNode) ?? 0; left > 0; left--)
        {
            Set(Spare("prebonded"), "Address", DpaAddress.Temporary);
        }

        if (options.Word("noise") is { } noise)
        {
            Set(network.Coordinator, "Noise", noise);
            network.Devices.ForEach(device => Set(device, "Noise", noise));
        }
    }

    private static void Set(Transceiver device, string control, object? value) => device.Controls()[control](value);

    private List<Transceiver> Nodes(string option) =>
        Values
            .ToWords(options.Word(option))
            .ConvertAll(node => network.Devices[Values.ToInteger(node, option, 1, network.Bonds.Count) - 1]);

    private Transceiver Spare(string option) =>
        network.Devices.Find(device => device.Address is null)
        ?? throw RadioException.Argument($"{option} needs more unbonded nodes. Raise the option unbonded.");
}
