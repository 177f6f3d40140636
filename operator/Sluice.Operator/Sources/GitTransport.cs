using LibGit2Sharp;

namespace Sluice.Operator.Sources;

/// <summary>
/// Takes the place of libgit2's own HTTP client, which would resolve names and follow redirects unseen by the network policy.
/// The library makes its transports itself, on the thread that fetches, so that is where the server is left for them.
/// </summary>
internal sealed class GitTransport : RpcSmartSubtransport
{
    private static readonly Lazy<SmartSubtransportRegistration<GitTransport>[]> Registrations = new(() =>
    [
        GlobalSettings.RegisterSmartSubtransport<GitTransport>("http"),
        GlobalSettings.RegisterSmartSubtransport<GitTransport>("https"),
    ]);

    [ThreadStatic]
    private static GitRemote? current;

    [ThreadStatic]
    private static Exception? failure;

    /// <summary>Does work whose every request goes to <paramref name="server"/>, and throws what made one of them fail.</summary>
    public static T Through<T>(GitRemote server, Func<T> work)
    {
        _ = Registrations.Value;
        current = server;
        try
        {
            return work();
        }
        catch (LibGit2SharpException) when (failure is not null)
        {
            throw failure;
        }
        finally
        {
            (current, failure) = (null, null);
        }
    }

    protected override SmartSubtransportStream Action(string url, GitSmartSubtransportAction action) =>
        new Exchange(this, current!, isListing: action == GitSmartSubtransportAction.UploadPackList);

    /// <summary>One request, which is sent when its answer is first read.</summary>
    private sealed class Exchange(GitTransport transport, GitRemote server, bool isListing) : SmartSubtransportStream(transport)
    {
        private readonly List<byte> request = [];
        private Stream? answer;

        public override int Write(Stream dataStream, long length)
        {
            var part = new byte[length];
            dataStream.ReadExactly(part);
            request.AddRange(part);
            return 0;
        }

        public override int Read(Stream dataStream, long length, out long bytesRead)
        {
            try
            {
                answer ??= isListing ? server.ListReferences() : server.UploadPack([.. request]);
                (bytesRead, failure) = (server.Receive(answer, dataStream, length), null);
                return 0;
            }
            catch (Exception error)
            {
                // No exception passes through the library, which would not keep its message either.
                (bytesRead, failure) = (0, error);
                return -1;
            }
        }

        protected override void Free()
        {
            answer?.Dispose();
            base.Free();
        }
    }
}
