using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Rote.Stores.Tests;

/// <summary>A loopback link to a test's server, which can be cut or frozen.</summary>
internal sealed class FaultyProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<Socket> _sockets = [];
    private readonly string[] _server;
    private volatile TaskCompletionSource _frozen;
    private volatile bool _isCut;

    public FaultyProxy(string server)
    {
        _server = server.Split(',')[0].Split(':');
        _listener.Start();
        Address = _listener.LocalEndpoint.ToString();
        _ = Task.Run(Accept);
    }

    public string Address { get; }

    /// <summary>Closes every connection, now and as it arrives, like a stopped server.</summary>
    public void Cut()
    {
        _isCut = true;
        while (_sockets.TryTake(out var socket))
        {
            socket.Dispose();
        }
    }

    /// <summary>Keeps connections open and passes nothing on, like a hung server.</summary>
    public void Freeze() => _frozen = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Mend()
    {
        _isCut = false;
        _frozen?.TrySetResult();
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
        _frozen?.TrySetResult();
    }

    private static async Task UntilClosed(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException or InvalidOperationException)
        {
            // Closing the socket is how each loop is ended.
        }
    }

    private Task Accept() => UntilClosed(async () =>
    {
        while (true)
        {
            var client = await _listener.AcceptSocketAsync();
            _ = UntilClosed(() => Serve(client));
        }
    });

    private async Task Serve(Socket accepted)
    {
        using var client = accepted;
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        client.NoDelay = true;
        _sockets.Add(client);
        if (!_isCut)
        {
            await server.ConnectAsync(_server[0], int.Parse(_server[1], null));
            await Task.WhenAny(Copy(client, server), Copy(server, client));
        }
    }

    private Task Copy(Socket from, Socket to) => UntilClosed(async () =>
    {
        var buffer = new byte[16 * 1024];
        while (await from.ReceiveAsync(buffer) is > 0 and var count)
        {
            await (_frozen?.Task ?? Task.CompletedTask);
            await to.SendAsync(buffer.AsMemory(0, count));
        }
    });
}
