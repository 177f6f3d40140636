using System.Buffers.Binary;
using System.Net;
using System.Text;
using CsCheck;
using k8s;
using k8s.Models;
using Sluice.Operator.Cluster;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Cluster;

/// <summary>The messages are put together here field by field, so that no test shares the reader's table.</summary>
public sealed class PodWireFormatTests
{
    private static readonly byte[] EndlessQuantity = Field(1, Text(1, "cpu"), Field(2, Text(1, "1e999999999")));

    private static readonly byte[] Whole =
    [
        .. Metadata(
            "a",
            Text(5, "pod-uid"),
            Field(8, Number(1, 86_400)),
            Field(9, Number(1, 86_430)),
            Number(10, 30),
            Field(12, Text(1, "note"), Text(2, "é")),
            Field(13, Text(1, "WorkflowRun"), Text(3, "demo"), Text(4, "run-uid"))),
        .. Field(2, Field(2, Text(1, "task"), Field(8, EndlessQuantity)), Number(5, 7)),
        .. Field(
            3,
            Text(1, "Failed"),
            Field(2, Text(1, "DisruptionTarget"), Text(2, "True"), Field(3), Text(5, "Drained"), Text(6, "by hand")),
            Text(3, "no room"),
            Text(4, "Evicted"),
            Field(8, Text(1, "task"), Field(2, Field(3, Number(1, -1), Text(3, "Error"), Text(4, "oops"))), Field(11, EndlessQuantity)),
            Field(8, Text(1, "stager"), Field(2, Field(2))),
            Field(10, Text(1, "init"), Field(2, Field(1, Text(1, "ErrImagePull"), Text(2, "denied"))), Text(6, "tool:1"))),
    ];

    private readonly PodWireFormat format = new();

    [Fact]
    public void A_pod_has_all_that_the_operator_looks_at_and_no_quantity()
    {
        var expected = KubernetesYaml.Deserialize<V1Pod>("""
            metadata:
              {name: a, namespace: lab, uid: pod-uid, resourceVersion: '7', deletionGracePeriodSeconds: 30, annotations: {note: é},
               creationTimestamp: '1970-01-02T00:00:00Z', deletionTimestamp: '1970-01-02T00:00:30Z',
               ownerReferences: [{kind: WorkflowRun, name: demo, uid: run-uid}]}
            spec: {activeDeadlineSeconds: 7}
            status:
              phase: Failed
              reason: Evicted
              message: no room
              conditions: [{type: DisruptionTarget, status: 'True', reason: Drained, message: by hand}]
              containerStatuses:
              - {name: task, state: {terminated: {exitCode: -1, reason: Error, message: oops}}}
              - {name: stager, state: {running: {}}}
              initContainerStatuses: [{name: init, image: 'tool:1', state: {waiting: {reason: ErrImagePull, message: denied}}}]
            """);

        Assert.Equal(KubernetesJson.Serialize(expected), KubernetesJson.Serialize(format.ReadObject(Wrapped(Whole))));
    }

    [Fact]
    public void A_pod_that_cannot_be_read_keeps_its_name_and_does_not_hide_the_others()
    {
        var endless = Metadata("a", Field(9, Number(1, 400_000_000_000)));
        var garbled = Metadata("b", Field(12, Text(1, "note"), Field(2, [0xFF])));

        var page = format.ReadPage(Wrapped([.. Field(1, Text(2, "9"), Text(3, "more")), .. Field(2, endless), .. Field(2, garbled)]));

        Assert.Equal(("9", "more"), (page.Version, page.Next));
        Assert.Equal(["lab/a", "lab/b"], page.Items.Select(item => $"{item.Key}"));
        Assert.Throws<InvalidDataException>(page.Items[0].Read);
        Assert.Equal("\uFFFD", page.Items[1].Read().GetAnnotation("note"));
    }

    [Fact]
    public async Task A_watch_gives_its_changes_until_the_server_reports_an_error()
    {
        byte[] watch =
        [
            .. Change("ADDED", Whole),
            .. Change("BOOKMARK", Field(1, Text(6, "8"))),
            .. Change("ERROR", [.. Text(3, "too old"), .. Number(6, 410)]),
        ];
        var seen = new List<string>();

        var refusal = await Assert.ThrowsAsync<ApiException>(async () =>
        {
            await foreach (var (type, item) in format.ReadChangesAsync(new MemoryStream(watch), Cancellation))
            {
                seen.Add($"{type} {item.Key} {item.Version}");
            }
        });

        Assert.Equal(["ADDED lab/a 7", "BOOKMARK / 8"], seen);
        Assert.Equal((HttpStatusCode.Gone, "too old"), (refusal.Status, refusal.Message));
    }

    [Fact]
    public async Task A_watch_that_breaks_off_or_is_a_web_page_gives_no_change()
    {
        Task ReadAsync(byte[] watch) => format.ReadChangesAsync(new MemoryStream(watch), Cancellation).AnyAsync(Cancellation).AsTask();

        await Assert.ThrowsAsync<EndOfStreamException>(() => ReadAsync(Change("ADDED", Whole)[..^1]));
        await Assert.ThrowsAsync<InvalidDataException>(() => ReadAsync("<html></html>"u8.ToArray()));
    }

    [Fact]
    public async Task A_refusal_comes_in_the_words_of_the_server()
    {
        var api = new ScriptedApi().Answer(Wrapped(Text(3, "exceeded quota")), HttpStatusCode.Forbidden);

        var refusal = await Assert.ThrowsAsync<ApiException>(() => api.Of(format).GetAsync(new("lab", "a"), Cancellation));

        Assert.Equal("exceeded quota", refusal.Message);
    }

    [Fact]
    public void A_damaged_pod_is_read_or_refused_as_such()
    {
        var whole = Wrapped(Whole);
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Byte).Array[1, 4].Seeded().Sample(
            changes =>
            {
                var damaged = whole.ToArray();
                Array.ForEach(changes, change => damaged[change.Item1] = change.Item2);
                return Record.Exception(() => format.ReadObject(damaged)) is null or InvalidDataException;
            },
            iter: 2000);
    }

    private static byte[] Metadata(string name, params byte[][] others) =>
        Field(1, [Text(1, name), Text(3, "lab"), Text(6, "7"), .. others]);

    private static byte[] Wrapped(byte[] message) => [.. "k8s\0"u8, .. Field(1, Text(1, "v1")), .. Field(2, message)];

    private static byte[] Change(string type, byte[] message)
    {
        byte[] frame = [0, 0, 0, 0, .. Text(1, type), .. Field(2, Field(1, Wrapped(message)))];
        BinaryPrimitives.WriteInt32BigEndian(frame, frame.Length - sizeof(int));
        return frame;
    }

    private static byte[] Text(int number, string text) => Field(number, Encoding.UTF8.GetBytes(text));

    private static byte[] Number(int number, long value) => [.. Varint(number << 3), .. Varint(value)];

    private static byte[] Field(int number, params byte[][] parts) =>
        [.. Varint((number << 3) | 2), .. Varint(parts.Sum(part => part.Length)), .. parts.SelectMany(part => part)];

    private static byte[] Varint(long value) => value is >= 0 and < 0x80 ? [(byte)value] : [(byte)(value | 0x80), .. Varint(value >>> 7)];
}
