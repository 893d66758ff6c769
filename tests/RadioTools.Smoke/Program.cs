using System.Net;
using RadioTools;
using RadioTools.Dpa;
using RadioTools.Wavecard;

// Runs the net472 build through each layer, and prints what it got. A Pester test checks the lines.
var opener = Catalog.Opener(".");
foreach (var name in Catalog.Simulators.DeviceNames)
{
    using var port = opener.Open(new(opener.Parse("sim://" + name)), default);
    Console.WriteLine($"{name}: {port.Client.GetInfo(Job.None).Model}");
}

var trace = Path.GetTempFileName();
using (var port = opener.Open(new(opener.Parse("sim://dpa?nodes=239")) { TracePath = trace }, default))
{
    var results = new DpaFrc((DpaClient)port.Client).Collect(Job.None, "Temperature", null, null);
    Console.WriteLine($"frc: {results.Count(result => result.Responded)}");
}

var traced = Catalog.Trace(trace).Read(Job.None);
Console.WriteLine($"trace: {traced.Count(message => message.Name == "FRC.SendSelective")}");
File.Delete(trace);

using (var simulator = Catalog.Simulators.StartOnTcp("wavecard", IPAddress.Loopback, 0))
using (var port = opener.Open(new(opener.Parse(simulator.Endpoint)), default))
{
    var card = ((WavecardClient)port.Client).Card;
    Console.WriteLine($"tcp: {card.Read(Job.None, WavecardParameters.WakeupLength).Value}");
}

Console.WriteLine($"json: {Json.ReadObject("{\"TxPower\": 5}")["TxPower"]}");

using (var gateway = RadioTools.Cmdlets.Gateways.StartOnWebSocket("dpa", 0, usesTls: false, "token"))
using (var port = opener.Open(new(opener.Parse(gateway.Endpoint + "?token=token")), default))
{
    Console.WriteLine($"ws: {port.Client.GetInfo(Job.None).Model}");
}

try
{
    opener.ParseAndCheck("mqtt://127.0.0.1");
}
catch (RadioException error)
{
    Console.WriteLine($"mqtt: {error.ErrorId}");
}
