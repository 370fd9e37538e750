using GridApi.AspNetCore.Replies;
using Microsoft.AspNetCore.ResponseCompression;
using Microsoft.Extensions.Options;

namespace GridApi.Server.Hosting;

/// <summary>Compresses for a client that asks, unless the reply is so small that it would gain nothing.</summary>
internal sealed class ReplyCompression(IServiceProvider services, IOptions<ResponseCompressionOptions> options)
    : ResponseCompressionProvider(services, options)
{
    private const int MinBytes = 4096;

    // An event stream is not among these, since a compressor would hold its events back.
    private static readonly string[] FileMediaTypes =
        ["text/csv", "application/geo+json", "application/x-ndjson", TileReply.MediaType];

    public static void AddTo(IServiceCollection services) => services
        .AddSingleton<IResponseCompressionProvider, ReplyCompression>()
        .AddResponseCompression(compression => compression.MimeTypes = [.. ResponseCompressionDefaults.MimeTypes, .. FileMediaTypes]);

    public override bool ShouldCompressResponse(HttpContext context) =>
        context.Response.ContentLength is not < MinBytes && base.ShouldCompressResponse(context);

    public override ICompressionProvider? GetCompressionProvider(HttpContext context)
    {
        // A strong entity tag names exact bytes, and compression changes them.
        var provider = base.GetCompressionProvider(context);
        if (provider is not null && context.Response.Headers.ETag is [['"', ..] tag])
        {
            context.Response.Headers.ETag = $"W/{tag}";
        }

        return provider;
    }
}
