using System.Text;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Tests.Input;

public sealed class JsonInputTests
{
    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    public void Reads_each_encoding_and_keeps_no_reference_to_the_bytes(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("""{"a":"Montréal 🌍"}""")];
        var input = JsonInput.Parse(bytes, InputPath.Root, new());
        Array.Clear(bytes);
        Assert.Equal("Montréal 🌍", input["a"].AsString());
    }

    [Fact]
    public void Takes_comments_and_trailing_commas() =>
        Assert.Equal([1, 2], Parse("// first\n{ /* x */ \"a\": [1, 2,], } // last")["a"].Items().Select(item => item.AsInteger()));

    [Theory]
    [InlineData("")]
    [InlineData(" \r\n")]
    [InlineData("\uFEFF")]
    public void Nothing_is_a_missing_value(string text) => Assert.True(Parse(text).IsMissing);

    [Theory]
    [InlineData("""["\ud83c\udf0d"]""", "🌍")]
    [InlineData("""["\\u0000"]""", @"\u0000")]
    public void Escapes_that_only_look_wrong_are_read(string json, string text) =>
        Assert.Equal(text, Parse(json).Items().Single().AsString());

    [Theory]
    [InlineData("{\n  \"a\": }", "$", "line 2, column 8")]
    [InlineData("{} {}", "$", "line 1, column 4")]
    [InlineData("[1", "$", "not valid JSON")]
    [InlineData("/* only this */", "$", "not valid JSON")]
    [InlineData("{} // \0", "$", "NUL")]
    [InlineData("""{"a":[1,{"x":[]},{"b":"x\u0000"}]}""", "a[2].b", "NUL character. Remove it (line 1, column 23)")]
    [InlineData("""{"a":{"b":1,"\u0000":2}}""", "a", "NUL")]
    [InlineData("""{"a":"\ud83c"}""", "a", "surrogate")]
    [InlineData("""{"a":"\udf0d!"}""", "a", "surrogate")]
    [InlineData("""{"\ud83c":1}""", "$", "surrogate")]
    public void A_fault_has_a_place_and_a_position(string json, string path, string words)
    {
        var error = Assert.Throws<RequestException>(() => Parse(json));
        Assert.Equal((ErrorCode.InvalidRequest, path), (error.Code, Assert.Single(error.Errors).Path));
        Assert.Contains(words, error.Message);
    }

    [Theory]
    [InlineData("5B22E9225D", "UTF-8 (line 1, column 3)")]
    [InlineData("5B22EDA080225D", "UTF-8 (line 1, column 3)")]
    [InlineData("FFFE220000D82200", "not valid UTF-16")]
    public void Bytes_that_are_not_text_are_refused(string hex, string words) => Assert.Contains(
        words, Assert.Throws<RequestException>(() => JsonInput.Parse(Convert.FromHexString(hex), InputPath.Root, new())).Message);

    [Fact]
    public void A_string_with_half_a_surrogate_pair_is_refused() =>
        Assert.Contains("surrogate", Assert.Throws<RequestException>(() => Parse("[\"\ud83c\"]")).Message);

    [Theory]
    [InlineData(16, 80)]
    [InlineData(100, 332)]
    public void Nesting_is_bounded_by_the_depth_limit(int depth, int maxDepth)
    {
        InputValue Nested(int levels) =>
            JsonInput.Parse(new string('[', levels) + new string(']', levels), InputPath.Root, new Limits { Depth = depth });

        Assert.True(Nested(maxDepth).IsArray);
        Assert.Equal(ErrorCode.LimitExceeded, Assert.Throws<RequestException>(() => Nested(maxDepth + 1)).Code);
    }

    [Fact]
    public void Fifty_thousand_groups_name_the_depth_limit()
    {
        var groups = string.Concat(Enumerable.Repeat("{\"and\":[", 50_000)) + string.Concat(Enumerable.Repeat("]}", 50_000));
        var error = Assert.Throws<RequestException>(() => Parse($"{{\"filter\":{groups}}}"));
        Assert.Equal((ErrorCode.LimitExceeded, "filter"), (error.Code, error.Errors[0].Path));
        Assert.Contains("'depth'", error.Message);
    }

    private static InputValue Parse(string json) => JsonInput.Parse(json, InputPath.Root, new());
}
