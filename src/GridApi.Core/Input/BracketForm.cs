using System.Buffers;
using System.Globalization;
using System.Text.Json;
using GridApi.Core.Errors;

namespace GridApi.Core.Input;

/// <summary>
/// Reads a query string or a form whose names are flattened with brackets, such as <c>columns[0][search][value]</c>, as the JSON that
/// says the same. The pairs are gathered into a tree. A node whose members are named 0, 1, 2 and so on is a list, <c>[]</c> appends to
/// one, and an empty value is null. The JSON then passes the same checks as a body.
/// </summary>
internal sealed class BracketForm(Limits limits)
{
    // A column of DataTables takes eight nodes, and a criterion about as many.
    private const int NodesPerCondition = 32;

    private readonly Node root = new();
    private long nodes;

    public static InputValue Read(IEnumerable<KeyValuePair<string, string>> pairs, Limits limits)
    {
        var form = new BracketForm(limits);
        foreach (var (name, text) in pairs)
        {
            form.Add(name, text);
        }

        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body))
        {
            WriteObject(form.root, json);
        }

        return JsonInput.Parse(body.WrittenMemory, InputPath.Root, limits, JsonSizeGuard.OfQuery(limits));
    }

    private void Add(string name, string text)
    {
        var path = InputPath.Root[name];
        UrlText.RejectNul(text, path);
        if (name.AsSpan().Count('[') > JsonInput.MaxDepth(limits))
        {
            throw RequestException.Limit(path, CountLimit.TooDeep(limits));
        }

        var node = root;
        foreach (var step in StepsOf(name))
        {
            if (node.Text is not null)
            {
                throw GivenTwice(path);
            }

            node = Child(node, step, path);
        }

        if (node.Text is not null || node.Members is not null)
        {
            throw GivenTwice(path);
        }

        node.Text = text;
    }

    private Node Child(Node parent, string step, InputPath path)
    {
        parent.Members ??= [];
        var name = step is "" ? NameOf(parent.Members.Count) : step;
        if (parent.Members.TryGetValue(name, out var existing))
        {
            return existing;
        }

        if (++nodes > limits.ListValues + (NodesPerCondition * (long)limits.Nodes))
        {
            throw RequestException.Limit(path, CountLimit.ListValues.Of("parameters").TooMany(limits));
        }

        return parent.Members[name] = new();
    }

    private static string[] StepsOf(string name)
    {
        var open = name.IndexOf('[', StringComparison.Ordinal);
        return open > 0 && name.EndsWith(']') ? [name[..open], .. name[(open + 1)..^1].Split("][")] : [name];
    }

    private static void Write(Node node, Utf8JsonWriter json)
    {
        if (node.Members is not { } members)
        {
            json.WriteStringValue(node.Text is "" ? null : node.Text);
        }
        else if (Enumerable.Range(0, members.Count).All(index => members.ContainsKey(NameOf(index))))
        {
            json.WriteStartArray();
            for (var index = 0; index < members.Count; index++)
            {
                Write(members[NameOf(index)], json);
            }

            json.WriteEndArray();
        }
        else
        {
            WriteObject(node, json);
        }
    }

    private static void WriteObject(Node node, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach (var (name, member) in node.Members ?? [])
        {
            json.WritePropertyName(name);
            Write(member, json);
        }

        json.WriteEndObject();
    }

    private static string NameOf(int index) => index.ToString(CultureInfo.InvariantCulture);

    private static RequestException GivenTwice(InputPath path) => RequestException.Invalid(path, "This is given twice. Give it once.");

    /// <summary>A value, or an object or list of further nodes.</summary>
    private sealed class Node
    {
        public string? Text { get; set; }

        public Dictionary<string, Node>? Members { get; set; }
    }
}
