using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace GridApi.Bench.Contenders;

/// <summary>Just enough HTTP/1.1 for Kestrel, on a blocking socket: HttpClient would take a good part of the cores under test.</summary>
internal sealed class HttpConnection : IDisposable
{
    private readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly List<Range> bodyParts = [];
    private readonly CancellationTokenRegistration closeOnCancel;
    private byte[] buffer = new byte[64 * 1024];
    private int received;
    private int headLength;

    public HttpConnection(int port, CancellationToken cancellation)
    {
        socket.Connect(IPAddress.Loopback, port);
        closeOnCancel = cancellation.Register(socket.Dispose);
    }

    public int Status => int.Parse(buffer.AsSpan("HTTP/1.1 ".Length, 3), CultureInfo.InvariantCulture);

    public bool IsOk => Status == 200;

    /// <summary>The last reply's status line and headers.</summary>
    public string Head => Encoding.ASCII.GetString(buffer, 0, headLength);

    public string Body => Encoding.UTF8.GetString([.. bodyParts.SelectMany(part => buffer[part])]);

    /// <summary>Sends a request and receives its reply to the last byte.</summary>
    public void Exchange(string request) => Exchange(buffer.AsSpan(0, Encoding.ASCII.GetBytes(request, buffer)));

    public void Exchange(ReadOnlySpan<byte> request)
    {
        socket.Send(request);
        received = 0;
        bodyParts.Clear();
        headLength = ReceivePast("\r\n\r\n"u8, 0);

        var lengthHeader = "\r\nContent-Length: "u8;
        var header = buffer.AsSpan(0, headLength).IndexOf(lengthHeader);
        if (header >= 0)
        {
            var end = headLength + ReadNumber(header + lengthHeader.Length, NumberStyles.None);
            ReceiveUpTo(end);
            bodyParts.Add(headLength..end);
        }
        else
        {
            ReceiveChunks();
        }
    }

    public void Dispose()
    {
        closeOnCancel.Dispose();
        socket.Dispose();
    }

    private void ReceiveChunks()
    {
        for (int position = headLength, size = -1; size != 0;)
        {
            var start = ReceivePast("\r\n"u8, position);
            size = ReadNumber(position, NumberStyles.AllowHexSpecifier);
            position = start + size + "\r\n".Length;
            ReceiveUpTo(position);
            bodyParts.Add(start..(start + size));
        }
    }

    private int ReadNumber(int start, NumberStyles style)
    {
        var rest = buffer.AsSpan(start);
        return int.Parse(rest[..rest.IndexOf((byte)'\r')], style, CultureInfo.InvariantCulture);
    }

    private int ReceivePast(ReadOnlySpan<byte> mark, int start)
    {
        int found;
        while ((found = buffer.AsSpan(start..received).IndexOf(mark)) < 0)
            ReceiveUpTo(received + 1);
        return start + found + mark.Length;
    }

    private void ReceiveUpTo(int end)
    {
        if (end > buffer.Length)
            Array.Resize(ref buffer, 2 * end);
        while (received < end)
        {
            var count = socket.Receive(buffer.AsSpan(received));
            received += count > 0 ? count : throw new IOException("The server closed the connection before its reply was whole.");
        }
    }
}
