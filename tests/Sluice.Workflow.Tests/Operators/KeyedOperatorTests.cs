namespace Sluice.Workflow.Tests.Operators;

public sealed class KeyedOperatorTests : ChannelTest
{
    [Theory]
    [InlineData("['a', 1], ['b', 2]", "['b', 3, 4], ['c', 5]", "", "[b, 2, 3, 4]")]
    [InlineData("['a', 1], ['b', 2]", "['b', 3, 4], ['c', 5, 6]", ", remainder: true", "[b, 2, 3, 4] | [a, 1, null] | [c, null, 5, 6]")]
    [InlineData("['a', 1], ['a', 2], ['a', 3]", "['a', 'x'], ['a', 'y']", "", "[a, 1, x] | [a, 2, y]")]
    [InlineData("['a', [1, 2]]", "['a', []]", "", "[a, [1, 2], []]")]
    [InlineData("[1, 'k', 2]", "[3, 'k', 4]", ", by: 1", "[k, 1, 2, 3, 4]")]
    [InlineData("['a', 1, 'z']", "['a', 2, 'z'], ['a', 3, 'y']", ", by: [2, 0]", "[a, z, 1, 2]")]
    [InlineData("1, 2", "2, 3", "", "2")]
    [InlineData("1, 2", "2, 3", ", remainder: true", "2 | 1 | 3")]
    [InlineData("1, 2", "[2, 'x']", ", remainder: true", "[2, x] | [1, null]")]
    [InlineData("['a', 1]", "", ", remainder: true", "[a, 1, null]")]
    [InlineData("[\"${'a'}\", 1]", "['a', 2]", "", "[a, 1, 2]")]
    [InlineData("[[id: 1, n: 2], 'l']", "[[n: 2, id: 1], 'r']", "", "[[n:2, id:1], l, r]")]
    [InlineData("[groupKey('a', 2), 1]", "['a', 2]", "", "[a, 1, 2]")]
    [InlineData("[null, 1]", "[null, 2]", "", "[null, 1, 2]")]
    [InlineData("record(id: 1, a: 1), record(id: 1, a: 2)", "record(id: 1, b: 3)", ", by: 'id'", "[id:1, a:1, b:3] | [id:1, a:2, b:3]")]
    [InlineData("record(id: 1)", "record(id: 2)", ", by: 'id', remainder: true", "[id:1] | [id:2]")]
    public void Join_pairs_items_by_key(string left, string right, string options, string expected) =>
        Assert.Equal(expected, Emitted($"channel.of({left}).join(channel.of({right}){options})"));

    [Theory]
    [InlineData("['a', 1], ['a', 2]", "['a', 3]", "failOnDuplicate: true", "the key 'a' occurs more than once in the left channel")]
    [InlineData("['a', 1]", "['a', 2], ['a', 3]", "failOnDuplicate: true", "the key 'a' occurs more than once in the right channel")]
    [InlineData("['a', 1]", "['a', 2], ['b', 3]", "failOnMismatch: true", "'b' is only in the right channel")]
    [InlineData("1", "1", "failOnMismatch: true, remainder: true", "cannot be used together")]
    [InlineData("1", "1", "by: 1", "expected a tuple for `by: [1]`")]
    [InlineData("[id: 1]", "[id: 1]", "by: 'id'", "expected a record")]
    public void Join_fails_where_it_is_told_to(string left, string right, string options, string expected) =>
        Assert.Contains(expected, Failure($"channel.of({left}).join(channel.of({right}), {options})"));

    [Fact]
    public void Strict_mode_makes_a_mismatch_fail_unless_the_remainder_is_kept()
    {
        const string Script = "nextflow.enable.strict = true\nchannel.of([1, 2]).join(channel.of([3, 4])";
        Assert.Contains("Join mismatch", Failure(Script + ")"));
        Assert.Equal(["2"], Printed(Script + ", remainder: true).count().view()"));
    }

    [Theory]
    [InlineData("channel.of(1, 2).combine(['a', 'b'])", "[1, a] | [2, a] | [1, b] | [2, b]")]
    [InlineData("channel.of([1, [2]]).combine(channel.value([3, [4]]))", "[1, [2], 3, [4]]")]
    [InlineData("channel.of([id: 1]).combine(channel.of(2, 3).collect())", "[[id:1], 2, 3]")]
    [InlineData("channel.of(1).combine(channel.empty().toList())", "1")]
    [InlineData("channel.of(1).combine(channel.empty().collect())", "")]
    [InlineData("channel.of([1, 'k'], [2, 'k'], [3, 'z']).combine(channel.of([4, 'k']), by: 1)", "[k, 1, 4] | [k, 2, 4]")]
    [InlineData("channel.of(record(id: 1)).combine(a: 'x', b: channel.of(2, 3).sum())", "[id:1, a:x, b:5]")]
    [InlineData("channel.of([1, 'a']).cross(channel.of([1, 'x'], [2, 'y'], [1, 'z']))", "[[1, a], [1, x]] | [[1, a], [1, z]]")]
    [InlineData("channel.of([id: 1]).cross(channel.of([n: 1]))", "[[id:1], [n:1]]")]
    [InlineData("channel.of('ab').cross(channel.of('cb', 'ac')) { it[1] }", "[ab, cb]")]
    [InlineData("channel.of(1, 2, 3).merge(channel.of([4, 5], 6), channel.value(0))", "[1, 4, 5, 0] | [2, 6, 0]")]
    [InlineData("channel.of(1, 2).merge([channel.of(3, 4)]) { a, b -> a * b }", "3 | 8")]
    [InlineData("channel.of(1, 2).sum().concat(channel.empty(), channel.of(1), channel.value(0))", "3 | 1 | 0")]
    [InlineData("channel.of(2).mix(channel.value(3), channel.of(1)).toSortedList()", "[1, 2, 3]")]
    [InlineData("channel.of(0).mix(channel.of(1).multiMap { a: it; b: it + 1 })", "0 | 1 | 2")]
    public void Combine_cross_merge_concat_and_mix_make_one_channel_of_several(string channel, string expected) =>
        Assert.Equal(expected, Emitted(channel));

    [Theory]
    [InlineData("['b', 1, 'x'], ['a', 2, 'y'], ['b', 3, 'z']", "", "[b, [1, 3], [x, z]] | [a, [2], [y]]")]
    [InlineData("[1, 'k', 'p'], [2, 'k', 'p'], [3, 'k', 'q']", "by: [1, 2]", "[[1, 2], k, p] | [[3], k, q]")]
    [InlineData("['a', 1], ['b', 2], ['b', 3], ['b', 4]", "size: 2", "[b, [2, 3]]")]
    [InlineData("['a', 1], ['b', 2], ['b', 3], ['b', 4]", "size: 2, remainder: true", "[b, [2, 3]] | [a, [1]] | [b, [4]]")]
    [InlineData("[groupKey('a', 3), 1], [groupKey('b', 1), 2], [groupKey('a', 3), 3]", "", "[b, [2]]")]
    [InlineData("[groupKey('a', 3), 1]", "remainder: true", "[a, [1]]")]
    [InlineData("['k', 2, 'a'], ['k', 1, 'b']", "sort: true", "[k, [1, 2], [a, b]]")]
    [InlineData("['k', 'a'], ['k', 'bb']", "sort: { -it.size() }", "[k, [bb, a]]")]
    [InlineData("[[id: 1], [1, 2]], [[id: 1], [3]]", "", "[[id:1], [[1, 2], [3]]]")]
    [InlineData("[\"${'a'}\", 1], ['a', 2], [null, 3]", "", "[a, [1, 2]] | [null, [3]]")]
    [InlineData("['a'], ['a']", "", "[a]")]
    public void GroupTuple_gathers_the_elements_that_are_not_the_key(string items, string options, string expected) =>
        Assert.Equal(expected, Emitted($"channel.of({items}).groupTuple({options})"));

    [Fact]
    public void A_group_of_known_size_is_emitted_before_the_channel_ends() => Assert.Equal(
        ["in 1", "out [1]", "in 2", "out [2]"],
        Printed("channel.of(1, 2).view { \"in $it\" }.map { [groupKey(it, 1), it] }.groupTuple().view { \"out ${it[1]}\" }"));

    [Fact]
    public void A_group_key_acts_as_the_key_that_it_wraps() => Assert.Equal(
        ["s1 4 4 [id:s1] [id:s1] [id:s1, n:2] true"],
        Printed("""
            def key = groupKey([id: 's1'], 4)
            println "$key.id $key.groupSize ${key.getGroupSize()} $key.target ${key.getGroupTarget()} ${key + [n: 2]} ${key == [id: 's1']}"
            """));

    [Theory]
    [InlineData("['a', 1], ['b', 2], ['a', 3]", "[a, [1, 3]] | [b, [2]]")]
    [InlineData("['a', 2, 1], ['b', 1, 2], ['a', 2, 3]", "[b, [2]] | [a, [1, 3]]")]
    public void GroupBy_gathers_values(string items, string expected) => Assert.Equal(expected, Emitted($"channel.of({items}).groupBy()"));

    [Theory]
    [InlineData("['a', 2, 1]", "1 of 2 values for the key 'a'")]
    [InlineData("['a', 1, 1], ['a', 1, 2]", "more than the 1 values")]
    [InlineData("['a', 2, 1], ['a', 3, 2]", "two sizes")]
    [InlineData("'a'", "expected a tuple of (key, value)")]
    public void GroupBy_insists_on_the_sizes_that_it_is_given(string items, string expected) =>
        Assert.Contains(expected, Failure($"channel.of({items}).groupBy()"));
}
