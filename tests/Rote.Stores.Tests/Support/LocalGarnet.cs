using System.Net;
using System.Net.Sockets;
using Garnet;

namespace Rote.Stores.Tests;

/// <summary>A Redis-protocol server inside this process, so that nothing needs installing.</summary>
internal static class LocalGarnet
{
    private static readonly Lazy<(GarnetServer Server, int Port)> Running = new(Start);

    public static string Address => $"127.0.0.1:{Running.Value.Port}";

    private static (GarnetServer, int) Start()
    {
        for (var attempt = 1; ; attempt++)
        {
            var port = FreePort();
            var server = new GarnetServer(
                ["--bind", "127.0.0.1", "--port", $"{port}", "--lua", "--lua-transaction-mode", "--memory", "256m", "--index", "16m", "--disable-console-logger"]);
            try
            {
                server.Start();
                return (server, port);
            }
            catch (SocketException) when (attempt < 5)
            {
                // Another program took the port in between.
                server.Dispose();
            }
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
