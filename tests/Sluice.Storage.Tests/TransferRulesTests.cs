using CsCheck;
using Sluice.Storage.Azure;
using Sluice.Storage.Gcs;
using Sluice.Storage.Remote;
using Sluice.Storage.S3;

namespace Sluice.Storage.Tests;

public sealed class TransferRulesTests
{
    [Fact]
    public void The_checksum_is_the_standard_one() => Assert.Equal(0xE3069283, Crc32C.Append(0, "123456789"u8));

    [Fact]
    public void The_checksums_of_two_parts_give_that_of_the_whole() => Gen.Select(Gen.Byte.Array, Gen.Byte.Array).Seeded().Sample(
        (first, second) =>
            Crc32C.Combine(Crc32C.Append(0, first), Crc32C.Append(0, second), second.Length) == Crc32C.Append(0, [.. first, .. second]));

    [Fact]
    public void Parts_cover_a_file_of_any_size_within_the_limits_of_each_cloud()
    {
        var limits = new[] { (S3Service.Cloud, 5L << 30), (AzureService.Cloud, 4000L << 20), (GcsService.Cloud, 5L << 40) };
        foreach (var (cloud, largestPart) in limits)
        {
            Gen.OneOf(Gen.Long[1, 1L << 32], Gen.Long[1, cloud.LargestObject], Gen.Const(cloud.LargestObject)).Seeded().Sample(length =>
            {
                var parts = ByteSpan.Divide(length, cloud.PartSizeFor(length, cloud.PartSize));
                return parts.Count <= cloud.MostParts && parts.Sum(part => part.Length) == length && parts[0].Length <= largestPart
                    && parts.SkipLast(1).All(part => part.Length >= 5 << 20);
            }, iter: 30);
        }
    }
}
