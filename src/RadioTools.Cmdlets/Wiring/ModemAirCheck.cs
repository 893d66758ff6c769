using RadioTools.Hart;
using RadioTools.Nivis;

namespace RadioTools.Cmdlets;

/// <summary>Proves a Nivis modem's radio at a WirelessHART gateway, which takes both families.</summary>
internal static class ModemAirCheck
{
    /// <inheritdoc cref="NivisTestValue.Serve"/>
    /// <returns>The variable in which the value arrived. The gateway tells no signal.</returns>
    public static HartVariable Run(Job job, RadioPort modem, RadioPort gateway, int? attribute, int? hartCode)
    {
        if (gateway.Client is not HartClient reference)
        {
            var cause = $"{gateway.Name} is open as {gateway.Protocol}, and a Nivis modem's reference is its gateway.";
            throw RadioException.Argument($"{cause} Name that as hartip://host.");
        }

        // No test value goes on the air unless it can be looked for.
        reference.Devices.Read(job);
        var arrival = new HartArrival(reference);
        return new NivisTestValue((NivisClient)modem.Client).Serve(job, attribute, hartCode, (code, value) =>
            arrival.Await(job, code, value)
        );
    }
}
