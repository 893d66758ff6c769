using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>Seeded mutation of good inputs. A parser may refuse, but only with a RadioException.</summary>
internal static class Fuzzer
{
    private const string Publishers =
        "[00-1B-1E-F8-70-00-00-01]\nBURST = 9, 0, 8, 3600\nTRIGGER = 9, 0, 0, 64, 32, 0\n"
        + "VARIABLE = 9, 0, 5, Gas, 0, 90, 139\nBURST_SET_PUBLISH_PERIOD_0 = 4.000\n# A comment\n";

    private static readonly string[] Words =
    [
        "\"",
        "\r\n",
        ",",
        ";",
        "=",
        "[",
        "{",
        "}",
        "-1",
        "99999999999999999999",
        "0x",
        "1E400",
        "\0",
        "sep=",
        "25:61:61 ",
        "TX ",
        "sim://",
        "é",
    ];

    public static IEnumerable<string> Targets =>
        [
            "frames",
            "messages",
            "hex",
            "manifest",
            "profile",
            "journal",
            "backup",
            "pcapng",
            "hexlog",
            "captures",
            "code",
            "handler",
            "records",
            "plugin",
            "hart",
            "publishers",
        ];

    /// <returns>How many inputs were accepted.</returns>
    public static int Run(string target, int rounds, int seed)
    {
        var scratch = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.json");
        var (samples, parse) = Target(target, scratch);
        var (random, accepted) = (new Random(seed), 0);
        for (var round = 0; round < rounds; round++)
        {
            var input = Mutate(samples[random.Next(samples.Count)], random);
            try
            {
                parse(input);
                accepted++;
            }
            catch (Exception error) when (error is not RadioException)
            {
                throw new InvalidOperationException($"{target}, round {round}: {Convert.ToHexString(input)}", error);
            }
            catch (RadioException)
            {
                // A documented refusal.
            }
        }

        File.Delete(scratch);
        return accepted;
    }

    /// <summary>Reads all that a user could read of a message.</summary>
    public static void Touch(RadioMessage message)
    {
        foreach (var property in message.GetType().GetProperties())
        {
            Values.Format(property.GetValue(message));
        }

        Values.Format(message.GetFields());
    }

    private static (List<byte[]> Samples, Action<byte[]> Parse) Target(string target, string scratch)
    {
        List<byte[]> Files(params string[] names) =>
            [.. names.Select(name => File.ReadAllBytes(Repository.Path($"tests/Samples/{name}")))];
        void Import(byte[] bytes) =>
            Catalog
                .Trace("fuzz")
                .Read(new() { Failures = _ => { } }, new MemoryStream(bytes), DateTime.Today)
                .ToList()
                .ForEach(Touch);
        Action<byte[]> FromFile(Action read) =>
            bytes =>
            {
                File.WriteAllBytes(scratch, bytes);
                read();
            };

        var profiles = new Profiles(_ => []);
        return target switch
        {
            "frames" => ([.. Traffic().Select(message => message.Bytes)], Frames),
            "messages" => ([.. Traffic().Select(Content)], Messages(Traffic())),
            "hex" => (["7E 00,0x7d.5e-FF:7E00".AsAscii()], bytes => HexText.Parse(bytes.AsText())),
            "manifest" => (Files("fleet.csv"), bytes =>
                new Manifest(Rig.Opener, profiles, Repository.Path("tests/Samples")).ReadText(UserFiles.Decode(bytes))
            ),
            "profile" => (Files("v1/profile.json"), FromFile(() => profiles.Load(scratch, Rig.Opener.Families[1]))),
            "journal" => (
                Files("v1/journal.jsonl"),
                FromFile(() =>
                    new Provisioner(Rig.Opener, []).RowsToUndo(
                        Job.None,
                        new Journal(scratch, isUndoing: true, isReadOnly: true)
                    )
                )
            ),
            "backup" => (Files("v1/dpa-416.iqrfbkp", "v1/dpa-220.iqrfbkp"), bytes =>
                DpaBackupFormat.Read(UserFiles.Decode(bytes))
            ),
            "pcapng" => (Files("v1/dpa.pcapng", "v1/wavecard.pcapng"), Import),
            "hexlog" => (Files("terminal.log", "gateway.log"), Import),
            "captures" => (
                [.. Directory.GetFiles(Repository.Path("tests/Samples/captures")).Order().Select(File.ReadAllBytes)],
                Import
            ),
            "hart" => (HartTraffic(), HartFrames),
            "publishers" => ([Publishers.AsAscii()], FromFile(() => Nivis.PublisherFile.Import(scratch))),
            "handler" => ([Handler().AsAscii()], Image),
            "records" => ([RecordsOf(Handler())], bytes => Image(WithRightSums(bytes))),
            "plugin" => ([CodeFiles.Plugin(3, "DPA-Node-LP-7xD-V403", "42;4308C8;4408D008DF").AsAscii()], Image),
            _ => (["YqZ5BUEcFP4ZyaUB36iRC6Ab4WxmYBGGU2".AsAscii()], bytes => IqrfCode.Parse(bytes.AsText())),
        };
    }

    private static string Handler() =>
        CodeFiles.Hex(CodeFiles.Code(40), CodeFiles.Identification(0x44, 4, 1), CodeFiles.Record(0x400, [1, 0]));

    /// <summary>Whatever is accepted must be an image that a device can load.</summary>
    private static void Image(byte[] file)
    {
        var image = DpaImage.Read(UserFiles.Decode(file), "fuzz");
        image.Misfit(new(0x44, 0x24, 0x08D5));
        var isWhole = image.IsPlugin
            ? image.Bytes.Length % 20 == 0
            : image.Bytes is [0x64, 0x00, ..] && image.Bytes.Length % 64 == 0;
        if (!isWhole || image.Bytes.Length == 0)
        {
            throw new InvalidDataException("An image that cannot be loaded was accepted.");
        }
    }

    /// <summary>The bytes of a .hex file's records, without their sums.</summary>
    private static byte[] RecordsOf(string hex) =>
        [.. hex.Trim().Split('\n').SelectMany(line => Convert.FromHexString(line[1..^2]))];

    // A mutated record seldom passes its sum, so here the records are mutated and then summed properly.
    private static byte[] WithRightSums(byte[] records)
    {
        var lines = new List<string>();
        for (var at = 0; at + 4 <= records.Length; at += 4 + records[at])
        {
            byte[] data = [.. records.Skip(at + 4).Take(records[at])];
            lines.Add(CodeFiles.Record((int)records.BigEndian(at + 1, 2), data, records[at + 3]));
        }

        return string.Join("\n", lines).AsAscii();
    }

    private static List<RadioMessage> Traffic() =>
        [
            .. new[] { "dpa", "wavecard", "nivis", "avisaro" }.SelectMany(name =>
                Catalog.Trace(Repository.Path($"tests/Samples/v1/{name}.pcapng")).Read(Job.None)
            ),
        ];

    private static List<byte[]> HartTraffic()
    {
        using var rig = new Rig("hart");
        ((Hart.HartClient)rig.Port.Client).Variables.Read(rig.Job, "Sensor 1", [0, 5]);
        return [.. rig.Frames.Select(line => HexText.Parse(line.Split("  ")[0].Split("X ")[1]))];
    }

    // A mutated message seldom keeps its length and its check byte, so it is also read with both put right.
    private static void HartFrames(byte[] bytes)
    {
        Frames(bytes);
        var body = Hart.HartCodec.WithCheckByte([.. bytes.Skip(Hart.HartCodec.HeaderSize).SkipLast(1)]);
        Touch(new Hart.HartFrame(Hart.HartCodec.Message(Hart.HartCodec.Response, Hart.HartCodec.PassThrough, 1, body)));
    }

    private static byte[] Content(RadioMessage message) =>
        message switch
        {
            DpaMessage dpa => dpa.Content,
            Wavecard.WavecardFrame frame => [(byte)frame.Command, .. frame.Data],
            Nivis.NivisFrame frame =>
            [
                (byte)frame.Header,
                (byte)frame.Type,
                (byte)frame.MessageId,
                (byte)frame.Data.Length,
                .. frame.Data,
            ],
            _ => message.Data,
        };

    private static void Frames(byte[] bytes)
    {
        foreach (var family in Rig.Opener.Families)
        {
            foreach (var variant in family.Variants.Concat(family.OfflineVariants))
            {
                var converter = new FrameConverter(family, variant, Way.Unknown, []);
                var job = new Job { Failures = _ => { } };
                try
                {
                    converter.Decode(job, bytes).Concat(converter.Finish(job)).ToList().ForEach(Touch);
                }
                catch (RadioException) when (!converter.HasFraming)
                {
                    // Bytes with no framing are one message or an error.
                }
            }
        }
    }

    // A mutated frame seldom passes its CRC, so here the content is mutated and then framed properly,
    // after real traffic.
    private static Action<byte[]> Messages(List<RadioMessage> traffic)
    {
        var codecs = Rig.Opener.Families.ToDictionary(
            family => family.Protocol,
            family => family.CreateCodec(family.Variants[0])
        );
        var next = 0;
        return content =>
        {
            var context = traffic[next++ % traffic.Count];
            if (context is not Avisaro.AvisaroText)
            {
                codecs[context.Protocol].Read(context.Bytes, context.Way);
            }

            foreach (var codec in codecs.Values)
            {
                byte[] frame;
                try
                {
                    frame = codec.Frame(content);
                }
                catch (RadioException)
                {
                    continue;
                }

                Touch(codec.Read(frame, (Way)(next % 3)));
            }
        };
    }

    private static byte[] Mutate(byte[] sample, Random random)
    {
        var bytes = sample.ToList();
        for (var edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var run = random.Next(1, Math.Min(16, bytes.Count - at) + 1);
            switch (random.Next(7))
            {
                case 0:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 1:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 2:
                    bytes[at] = random.Next(2) == 0 ? (byte)0 : (byte)0xFF;
                    break;
                case 3:
                    bytes.RemoveRange(at, run);
                    break;
                case 4:
                    bytes.InsertRange(at, bytes.GetRange(at, run));
                    break;
                case 5:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)]));
                    break;
                default:
                    bytes.RemoveRange(at, random.Next(4) == 0 ? bytes.Count - at : 1);
                    break;
            }
        }

        return [.. bytes];
    }
}
