using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace Rote.Hosting.Tests.Samples;

[Collection<ProcessWide>]
public class TelemetryTests
{
    [Fact]
    public async Task The_sdk_receives_the_counters_of_each_cache()
    {
        List<MetricSnapshot> exported = [];
        await using var web = new WebSample(builder => builder
            .UseSetting("Rote:Caches:Product:MaxSize", "1")
            .ConfigureServices(services => services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter("Rote").AddInMemoryExporter(exported))));
        await web.GetAsync(2);
        Dictionary<string, double> before = Collect();

        foreach (int id in new[] { 1, 1, 1, 1, 2 })
        {
            await web.GetAsync(id);
        }

        Dictionary<string, double> after = Collect();
        string[] counters = ["rote.cache.hits", "rote.cache.misses", "rote.cache.evictions", "rote.store.hits", "rote.store.errors"];
        Assert.Equal([3, 2, 2, 0, 0], counters.Select(name => after[name] - before[name]));
        Assert.Equal(1, after["rote.cache.entries"]);
        Assert.Contains("rote.computation.time", after);

        Dictionary<string, double> Collect()
        {
            exported.Clear();
            Assert.True(web.Services.GetRequiredService<MeterProvider>().ForceFlush());
            return exported.ToDictionary(metric => metric.Name, metric =>
            {
                MetricPoint point = Assert.Single(metric.MetricPoints, point => TagsOf(point) == "[rote.cache.name, Product]");
                return metric.MetricType == MetricType.DoubleSum ? point.GetSumDouble() : point.GetSumLong();
            });
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_sdk_receives_a_span_per_computation_with_arguments_only_if_opted_in(bool recordsArguments)
    {
        List<Activity> spans = [];
        using var scope = Memo.Isolate(settings => settings.RecordArguments = recordsArguments);
        await using var web = new WebSample(
            builder => builder.ConfigureServices(services => services.AddOpenTelemetry().WithTracing(tracing => tracing
                .AddSource("Rote", "Microsoft.AspNetCore").AddInMemoryExporter(spans))),
            usesKestrel: false);

        await web.Client.GetAsync("/products/987654");
        await web.Client.GetAsync("/products/987654");

        await Eventually.True(() => spans.Count >= 3);
        Activity span = Assert.Single(spans, span => span.Source.Name == "Rote");
        Assert.Equal(("compute Product", "Product"), (span.DisplayName, span.GetTagItem("rote.cache.name")));
        Assert.Single(spans, request => request.SpanId == span.ParentSpanId);
        Assert.Equal(recordsArguments, string.Concat(span.TagObjects).Contains("987654"));
    }

    [Fact]
    public void A_failed_computation_marks_its_span_without_quoting_the_message()
    {
        List<Activity> spans = [];
        using var scope = Memo.Isolate();
        using TracerProvider tracing = Sdk.CreateTracerProviderBuilder().AddSource("Rote").AddInMemoryExporter(spans).Build();

        Assert.Throws<KeyNotFoundException>(() => Shop.Flaky("secret-name", fails: true));

        Activity span = Assert.Single(spans);
        Assert.Equal((ActivityStatusCode.Error, typeof(KeyNotFoundException).FullName), (span.Status, span.GetTagItem("error.type")));
        Assert.DoesNotContain("secret-name", string.Concat(span.TagObjects) + span.StatusDescription);
        Assert.Empty(span.Events);
    }

    private static string TagsOf(MetricPoint point)
    {
        string text = "";
        foreach (KeyValuePair<string, object> tag in point.Tags)
        {
            text += tag;
        }

        return text;
    }
}
