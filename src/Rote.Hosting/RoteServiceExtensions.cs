using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Rote.Hosting;

namespace Rote;

/// <summary>Connects Rote to a dependency-injection container.</summary>
public static class RoteServiceExtensions
{
    /// <summary>
    /// Takes the <see cref="TimeProvider"/>, logging, <see cref="IMemoStore"/> and <see cref="IMemoSerializer"/> from the
    /// container, and follows <c>Rote:Caches:&lt;name&gt;:&lt;Property&gt;</c> in its configuration. The settings hold from
    /// when the host is built until it stops: for the process, or for the <see cref="Memo.Isolate"/> scope that it is built in.
    /// </summary>
    public static IServiceCollection AddRote(this IServiceCollection services)
    {
        ArgumentNullException.ThrowIfNull(services);
        services.TryAddSingleton(static provider => new RoteService(provider));
        services.AddHostedService(static provider => provider.GetRequiredService<RoteService>());

        // A host reads its options as it is built. Starting there covers calls made before Run, and hosts that are never run.
        services.AddOptions<HostOptions>().Configure<RoteService>(static (_, rote) => rote.Start());
        return services;
    }

    /// <summary>Puts the settings of <see cref="AddRote"/> into force for a container that has no host, until it is disposed.</summary>
    /// <exception cref="InvalidOperationException"><see cref="AddRote"/> was not called.</exception>
    public static void UseRote(this IServiceProvider provider)
    {
        ArgumentNullException.ThrowIfNull(provider);
        RoteService rote = provider.GetService<RoteService>()
            ?? throw new InvalidOperationException("UseRote found none of Rote's services. Call services.AddRote() before building the provider.");
        rote.Start();
    }
}
