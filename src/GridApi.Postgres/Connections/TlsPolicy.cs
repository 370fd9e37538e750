using System.Net;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>
/// Gives the TLS parameters the meaning that they have in libpq. Npgsql by itself checks no certificate below verify-ca, knows neither
/// <c>sslrootcert=system</c> nor <c>hostaddr</c>, and forgets channel binding when the server does not ask for SCRAM. The constructor
/// corrects Npgsql's settings where a setting can say it, and <see cref="Apply"/> does the rest at each handshake.
/// </summary>
internal sealed class TlsPolicy
{
    private const string Scram = "ScramSHA256";

    private static readonly string[] Versions = ["tlsv1", "tlsv1.1", "tlsv1.2", "tlsv1.3"];

    private readonly Dictionary<IPAddress, string> hostNames;
    private readonly SslProtocols protocols;
    private readonly bool usesSystemRoots;
    private readonly bool sendsName;
    private readonly bool sendsCertificate;

    // The root certificate under sslmode=allow or prefer, where Npgsql would not look at it.
    private readonly string? optionalRoot;

    public TlsPolicy(ConnectionParameters parameters, LibpqEnvironment environment, Dictionary<IPAddress, string> hostNames)
    {
        this.hostNames = hostNames;
        var builder = parameters.Builder;
        ReadMode(parameters);
        RequireScramForChannelBinding(builder);
        if (builder.RootCertificate == "system")
        {
            usesSystemRoots = true;
            builder.RootCertificate = null;
            RaiseMode(parameters, SslMode.VerifyFull, "sslrootcert");
        }

        // libpq uses no TLS on a Unix socket, whatever the mode.
        if (builder.SslMode > SslMode.Prefer && builder.Host!.Split(',').All(HostAddresses.IsSocket))
        {
            builder.SslMode = SslMode.Disable;
            builder.SslNegotiation = SslNegotiation.Postgres;
        }

        if (builder.SslNegotiation is SslNegotiation.Direct && builder.SslMode < SslMode.Require)
        {
            throw parameters.Error("sslnegotiation", "is direct, which needs sslmode=require or stronger.");
        }

        if (builder.SslMode is SslMode.Disable)
        {
            return;
        }

        if (!usesSystemRoots)
        {
            ReadRoot(parameters, environment);
        }

        optionalRoot = builder.SslMode < SslMode.Require ? builder.RootCertificate : null;
        protocols = ReadProtocols(parameters);
        sendsCertificate = parameters.Choice("sslcertmode", "allow", "disable") != "disable";
        sendsName = parameters.Choice("sslsni", "0", "1") != "0";
        if (!sendsName && builder.SslMode is SslMode.VerifyFull)
        {
            throw parameters.Error("sslsni", "cannot be 0 with sslmode=verify-full. Remove it.");
        }

        if (((string[])["sslcrl", "sslcrldir"]).FirstOrDefault(parameters.Has) is { } list)
        {
            throw parameters.Error(list, "cannot be honoured. Remove it; check_certificate_revocation=true checks online instead.");
        }
    }

    public void Apply(NpgsqlDataSourceBuilder source)
    {
        // Npgsql accepts a certificate callback only in the modes where it does no check of its own.
        var settings = source.ConnectionStringBuilder;
        if (usesSystemRoots && settings.SslMode is SslMode.VerifyFull)
        {
            settings.SslMode = SslMode.Require;
        }

        if (optionalRoot is not null)
        {
            settings.RootCertificate = null;
        }

        var revocation = settings.CheckCertificateRevocation ? X509RevocationMode.Online : X509RevocationMode.NoCheck;
        source.UseSslClientAuthenticationOptionsCallback(handshake => Configure(handshake, revocation));
    }

    /// <summary>Reads the other ways to ask for TLS. None of them weakens <c>sslmode</c>.</summary>
    private static void ReadMode(ConnectionParameters parameters)
    {
        var ssl = parameters.Choice("ssl", "true", "1", "false", "0", "disable", "allow", "prefer", "require", "verify-ca", "verify-full");
        if (ssl is not null)
        {
            var mode = ssl switch
            {
                "true" or "1" => SslMode.Require,
                "false" or "0" => SslMode.Disable,
                _ => Enum.Parse<SslMode>(LibpqParameters.Translate("sslmode", ssl), ignoreCase: true),
            };
            parameters.Builder.SslMode = parameters.Has("sslmode") && parameters.Builder.SslMode > mode ? parameters.Builder.SslMode : mode;
        }

        if (parameters.Choice("requiressl", "0", "1") == "1")
        {
            RaiseMode(parameters, SslMode.Require, "requiressl");
        }

        if (parameters.Choice("sslaccept", "strict", "accept_invalid_certs") == "strict")
        {
            RaiseMode(parameters, SslMode.VerifyFull, "sslaccept");
        }
    }

    private static void RaiseMode(ConnectionParameters parameters, SslMode min, string cause)
    {
        var builder = parameters.Builder;
        if (builder.SslMode is not SslMode.Disable)
        {
            builder.SslMode = builder.SslMode > min ? builder.SslMode : min;
        }
        else if (!parameters.IsNpgsqlForm)
        {
            throw parameters.Error(cause, "asks for TLS, which sslmode=disable turns off. Remove one of them.");
        }
    }

    // Otherwise a server that asks for a plain password, or for none, would escape the binding.
    private static void RequireScramForChannelBinding(NpgsqlConnectionStringBuilder builder)
    {
        if (builder.ChannelBinding is not ChannelBinding.Require)
        {
            return;
        }

        var methods = (builder.RequireAuth ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (methods.Contains($"!{Scram}") || (methods is [not ['!', ..], ..] && !methods.Contains(Scram)))
        {
            throw new SetupException("The connection requires channel binding, which needs SCRAM. Allow scram-sha-256 in require_auth.");
        }

        builder.RequireAuth = Scram;
    }

    private static void ReadRoot(ConnectionParameters parameters, LibpqEnvironment environment)
    {
        var builder = parameters.Builder;
        if (!parameters.IsNpgsqlForm && builder.SslMode >= SslMode.Require)
        {
            builder.RootCertificate ??= environment.FindUserFile("root.crt");
            if (builder.RootCertificate is not null && environment.FindUserFile("root.crl") is { } list)
            {
                throw new SetupException($"GridApi cannot honour the revocation list {list}. Run it with another home directory.");
            }

            // Against the system's roots, anyone with a certificate for any name would pass.
            if (builder is { SslMode: SslMode.VerifyCA, RootCertificate: null })
            {
                throw parameters.Error("sslmode", "is verify-ca, but there is no root certificate. Set sslrootcert, or use verify-full.");
            }
        }

        if (builder is { SslMode: SslMode.Require, RootCertificate: not null })
        {
            builder.SslMode = SslMode.VerifyCA;
        }
    }

    private static SslProtocols ReadProtocols(ConnectionParameters parameters)
    {
        var min = parameters.Choice("ssl_min_protocol_version", Versions);
        var max = parameters.Choice("ssl_max_protocol_version", Versions[2..]);
#pragma warning disable CA5398 // The user chose these versions.
        return (min, max) switch
        {
            ("tlsv1.3", "tlsv1.2") => throw parameters.Error("ssl_min_protocol_version", "is above its maximum. Lower it."),
            ("tlsv1.3", _) => SslProtocols.Tls13,
            (_, "tlsv1.2") => SslProtocols.Tls12,
            (null, null) => SslProtocols.None,
            _ => SslProtocols.Tls12 | SslProtocols.Tls13,
        };
#pragma warning restore CA5398
    }

    private void Configure(SslClientAuthenticationOptions handshake, X509RevocationMode revocation)
    {
        handshake.EnabledSslProtocols = protocols;
        if (!sendsName)
        {
            handshake.TargetHost = "";
        }
        else if (IPAddress.TryParse(handshake.TargetHost, out var address) && hostNames.TryGetValue(address, out var name))
        {
            handshake.TargetHost = name;
        }

        if (!sendsCertificate)
        {
            handshake.ClientCertificateContext = null;
        }

        if (usesSystemRoots)
        {
            handshake.CertificateRevocationCheckMode = revocation;
            handshake.RemoteCertificateValidationCallback = null;
        }
        else if (optionalRoot is not null)
        {
            handshake.CertificateChainPolicy = new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = revocation };
            handshake.CertificateChainPolicy.CustomTrustStore.ImportFromPemFile(optionalRoot);
            handshake.RemoteCertificateValidationCallback =
                (_, _, _, errors) => errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateNameMismatch;
        }
    }
}
