using System.Net;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace GridApi.Server.Hosting;

/// <summary>
/// One address of <c>--urls</c>. It is parsed here because Kestrel would listen on every interface for a host name that it does not
/// know.
/// </summary>
internal sealed partial record ListenAddress(string Text, string Host, int Port)
{
    public static List<ListenAddress> ParseAll(ServerOptions options, bool hasAuth = false)
    {
        var texts = options.Urls.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (texts.Length == 0)
        {
            throw new SetupException($"--urls is empty. Give an address such as {ServerOptions.DefaultUrls}.");
        }
        return [.. texts.Select(text => Parse(text, options.AllowAnonymous || hasAuth))];
    }

    public static bool IsLoopback(string host)
    {
        if (IPAddress.TryParse(host, out var address))
        {
            return IPAddress.IsLoopback(address);
        }
        var name = host.TrimEnd('.');
        return InputValue.SameName(name, "localhost") || name.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);
    }

    public void AddTo(KestrelServerOptions kestrel)
    {
        if (IPAddress.TryParse(Host, out var address))
        {
            kestrel.Listen(address, Port);
        }
        else if (!IsLoopback(Host))
        {
            kestrel.ListenAnyIP(Port);
        }
        else if (Port == 0)
        {
            // No free port is sure to be free on both of localhost's addresses.
            kestrel.Listen(IPAddress.Loopback, Port);
        }
        else
        {
            kestrel.ListenLocalhost(Port);
        }
    }

    private static ListenAddress Parse(string text, bool mayLeaveLoopback)
    {
        var url = Url().Match(text);
        ushort port = 80;
        if (!url.Success || (url.Groups["port"].Success && !ushort.TryParse(url.Groups["port"].Value, out port)))
        {
            throw Invalid(text, $"is not an address to listen on. Write it like {ServerOptions.DefaultUrls}");
        }

        var host = url.Groups["host"].Value;
        var isLoopback = IsLoopback(host);
        if (!isLoopback && !mayLeaveLoopback)
        {
            throw Invalid(text, "would let other machines read every grid. Listen on 127.0.0.1, set \"auth\", or add --allow-anonymous");
        }
        if (url.Groups["tls"].Success)
        {
            throw Invalid(text, "needs a certificate. Listen on http://, behind a proxy that ends TLS");
        }
        if (!isLoopback && host is not ("*" or "+") && !IPAddress.TryParse(host, out _))
        {
            throw Invalid(text, "names a host. Give one of this machine's IP addresses, or * for all of them");
        }
        return new(text, host, port);
    }

    private static SetupException Invalid(string text, string why) =>
        new($"--urls: {ErrorText.Quote(text.ReplaceLineEndings(" "))} {why}.");

    [GeneratedRegex(@"^http(?<tls>s)?://(?<host>\[[^\]]+\]|[^:/\s]+)(?::(?<port>[0-9]+))?/?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Url();
}
