using GridApi.Postgres.Tracking;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Tracking;

/// <summary>Every answer about a tracked table equals plain SQL's, whatever the writers do.</summary>
public sealed class BusyPropertyTests(BusyCluster cluster) : IClassFixture<BusyCluster>
{
    [Theory]
    [InlineData("plain", "plain", "plain", false, 1)]
    [InlineData("parted", "parted", "parted", false, 2)]
    [InlineData("own", "plain", "(select * from plain where tenant <> 1) o", false, 3)]
    [InlineData("plain", "plain", "plain", true, 4)]
    public async Task Between_the_steps_of_overlapping_transactions(string grid, string table, string source, bool onStandby, int seed)
    {
        var random = new Random(seed);
        var host = onStandby ? cluster.Standby : cluster.Primary;
        await cluster.CatchUpAsync();
        await using var server = await BusyCluster.ServeAsync(host);
        await using var oracle = NpgsqlDataSource.Create(host.ConnectionString);
        var writers = await OpenWritersAsync(table, random);
        var upheavals = new Queue<string>(Upheavals(table).OrderBy(_ => random.Next()).SelectMany(steps => steps));
        var history = new List<string>();
        var reused = new List<(string Kind, bool IsReused)>();
        try
        {
            for (var round = 1; upheavals.Count > 0; round++)
            {
                for (var steps = random.Next(2, 8); steps > 0; steps--)
                    history.Add(await writers[random.Next(writers.Count)].StepAsync());
                if (round % 4 == 0)
                {
                    foreach (var writer in writers)
                        await writer.CommitAsync();
                    history.Add(upheavals.Dequeue());
                    await cluster.Primary.AskAsync(history[^1]);
                }

                if (onStandby)
                    await cluster.CatchUpAsync();
                foreach (var question in Question.Draw(random, source).Where(_ => random.Next(3) > 0).ToList())
                {
                    var reply = await question.AskAsync(server, grid);
                    var expected = await AnswerAsync(oracle, question);
                    Assert.True(
                        expected == question.Read(reply),
                        $"{Json.Text(question.Body)} ({reply.Timing})\n{expected}\n{question.Read(reply)}\n{string.Join('\n', history.TakeLast(12))}");
                    reused.Add((question.Kind, reply.Reused is not null));
                }
            }
        }
        finally
        {
            foreach (var writer in writers)
                await writer.DisposeAsync();
        }

        // Answers that were all computed afresh would prove nothing.
        Assert.All(reused.GroupBy(each => each.Kind), kind => Assert.True(kind.Count(each => each.IsReused) >= 3, $"{kind.Key} was not reused"));
    }

    [Fact]
    public async Task An_answer_that_races_commits_and_other_requests_is_that_of_one_moment()
    {
        var random = new Random(5);
        await using var server = await BusyCluster.ServeAsync(cluster.Primary);
        await using var oracle = NpgsqlDataSource.Create(cluster.Primary.ConnectionString);
        var questions = Question.Draw(random, "plain").ToList();
        var writers = await OpenWritersAsync("plain", random);
        try
        {
            var before = await Task.WhenAll(questions.Select(question => AnswerAsync(oracle, question)));
            for (var round = 0; round < 25; round++)
            {
                // Each question is asked twice at once, and again, while one step commits.
                var asking = questions.Concat(questions).Select(async question => new[]
                {
                    question.Read(await question.AskAsync(server, "plain")),
                    question.Read(await question.AskAsync(server, "plain")),
                }).ToList();
                await Task.Delay(random.Next(15));
                await writers[random.Next(writers.Count)].StepAsync();
                var answers = await Task.WhenAll(asking);

                var after = await Task.WhenAll(questions.Select(question => AnswerAsync(oracle, question)));
                foreach (var (index, pair) in answers.Index())
                    Assert.All(pair, answer => Assert.Contains(answer, new[] { before[index % before.Length], after[index % after.Length] }));
                before = after;
            }
        }
        finally
        {
            foreach (var writer in writers)
                await writer.DisposeAsync();
        }
    }

    /// <summary>What changes a table without an entry for each row. The steps of one upheaval stay in their order.</summary>
    private static IEnumerable<string[]> Upheavals(string table)
    {
        var change = $"update {table} set rank = rank + 300, amount = amount + 1, label = md5(label) where id % 50 = 7";
        yield return [$"update {table} set rank = (rank * 7) % 1000, amount = amount + 1 where id % 2 = 0"];
        yield return [$"truncate {table}; insert into {table} select m.* from generate_series(1, {BusyCluster.Rows}) i, made(i, 9) m; analyze {table}"];
        yield return [$"alter table {table} disable trigger user; {change}; alter table {table} enable trigger user", Reenable(table)];
        yield return [$"set session_replication_role = replica; {change}"];
        yield return [$"alter table {table} alter amount type numeric(9, 2) using amount + 5"];
        yield return [$"{change}; select {ChangeLogFormat.NameFor("public", table)}_prune(0)"];
        if (table == "parted")
        {
            yield return
            [
                "alter table parted detach partition parted_high; update parted_high set rank = rank + 1",
                "alter table parted attach partition parted_high for values from (20000) to (23000)",
                "truncate parted_high",
            ];
        }
    }

    private static string Reenable(string table) => $"""
        do $$ declare name text; begin
            for name in select tgname from pg_trigger where tgrelid = '{table}'::regclass and not tgisinternal loop
                execute format('alter table {table} enable always trigger %I', name);
            end loop;
        end $$
        """;

    private static async Task<string> AnswerAsync(NpgsqlDataSource oracle, Question question)
    {
        await using var command = oracle.CreateCommand(question.Sql);
        return (string)(await command.ExecuteScalarAsync())!;
    }

    private async Task<List<Writer>> OpenWritersAsync(string table, Random random)
    {
        var writers = new List<Writer>();
        for (var number = 0; number < Writer.Count; number++)
        {
            var connection = new NpgsqlConnection(cluster.Primary.ConnectionString + ";Pooling=false");
            await connection.OpenAsync();
            writers.Add(new(connection, table, number, random));
        }

        return writers;
    }
}
