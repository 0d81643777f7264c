package io.sluice.router.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.router.Json;
import io.sluice.router.view.Body;
import io.sluice.router.view.EventView;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ValueRulesTest {
    static Stream<Arguments> values() {
        return Filters.table("""
                {'body.n':100} | +{'n':100.0} | +{'n':1e2} | -{'n':'100'} | -{'n':1e999999999}
                {'body.n':8202522731445525542} | +{'n':8202522731445525542} | -{'n':8202522731445525543}
                {'body.n':null} | +{'n':null} | -{}
                {'body.a.b':{'$exist':false}} | +{} | +{'a':[]} | +{'a':1} | -{'a':{'b':null}}
                {'body.n':{'$nin':[1]}} | -{} | +{'n':null}
                {'body.n':{'$empty':true}} | -{} | +{'n':null} | -{'n':0}
                {'body.n':{'$gt':{'$ref':'body.limit'}}} | +{'n':2,'limit':1} | -{'n':1,'limit':1} | -{'n':1}
                {'body.n':{'$neq':{'$ref':'body.m'}}} | +{'n':2,'m':1} | -{'n':2}
                {'body.n':{'$or':[1,{'$gt':5}],'$not':7}} | +{'n':1} | +{'n':6} | -{'n':7} | -{'n':3}
                {'body.s':{'$endsWith':['a','b']}} | +{'s':'cab'} | -{'s':'abc'} | -{'s':1}
                {'body.s':{'$gt':'\\uff5e'}} | +{'s':'\\ud83d\\ude00'} | -{'s':'z'}
                {'body.t':'2025-01-01T01:00:00+01:00'} | +{'t':'2025-01-01T00:00:00.000Z'} | +{'t':'2025-01-01T02:00:00+0200'} | -{'t':'2025-01-01T01:00:00Z'}
                {'body.t':{'$lt':'2025-01-02'}} | +{'t':'2025-01-02T00:30:00+01:00'} | -{'t':'2025-01-02T00:00:00'}
                {'body.o':{}} | +{'o':{'a':1}} | -{'o':1} | -{}
                """);
    }

    static Stream<Arguments> arrays() {
        return Filters.table("""
                {'body.l':'a'} | +{'l':['b','a']} | -{'l':['b']} | -{'l':[]}
                {'body.l':{'$eq':'a'}} | -{'l':['a']}
                {'body.l':{'$eq':['a','b']}} | +{'l':['a','b']} | -{'l':['b','a']}
                {'body.l':{'$neq':['a']}} | +{'l':['a','b']} | -{'l':['a']}
                {'body.l':['a','b']} | +{'l':['b','c','a']} | -{'l':['a']} | -{'l':'a'}
                {'body.l':[{'id':1},{'id':{'$gt':5}}]} | +{'l':[{'id':9},{'id':1}]} | -{'l':[{'id':1}]}
                {'body.l':{'id':1,'n':2}} | +{'l':[{'id':0},{'id':1,'n':2}]} | -{'l':[{'id':1,'n':0},{'id':0,'n':2}]}
                {'body.l':{'n':2,'$or':[{'id':1},{'id':3}]}} | +{'l':[{'id':3,'n':2}]} | -{'l':[{'id':1,'n':0},{'id':0,'n':2}]}
                {'body.l':{'$gt':3,'$lt':6}} | +{'l':[1,4]} | -{'l':[1,9]}
                {'body.l':{'$not':'a'}} | +{'l':['b']} | -{'l':['a','b']}
                {'body.l':{'$nin':['a']}} | +{'l':[]} | -{'l':['b','a']}
                {'body.l.name':{'$eq':'a'}} | +{'l':[{'name':'b'},{'name':'a'}]} | +{'l':[[{'name':'a'}]]} | -{'l':[{'name':'b'}]}
                {'body.l':{'0':'a'}} | +{'l':['a','b']} | -{'l':['b','a']}
                {'body[-1].id':2} | +[{'id':1},{'id':2}] | -[{'id':2},{'id':1}]
                """);
    }

    @ParameterizedTest
    @MethodSource({"values", "arrays"})
    void comparesAsDocumented(String filter, String body, boolean expected) {
        Filters.assertVerdict(filter, body, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'headers.x-KIND':{'$eq':'loan'}}                | true
            {'headers':{'Content-Type':'application/json'}}  | true
            {'headers':{'Content-Type':'text/plain'}}        | false
            {'headers':{'$or':[{'X-No':1},{'X-COUNT':12}]}}  | true
            {'headers.X-Count':{'$gt':9}}                    | true
            {'headers.X-Count':{'$gt':'9'}}                  | false
            {'headers.X-No':{'$neq':'a'}}                    | false
            {'query':{'card':'0042'}}                        | true
            {'query':{'card':'42'}}                          | false
            {'query.card':{'$in':[42]}}                      | true
            {'query.live':true}                              | true
            {'query.live':['true']}                          | true
            {'path':{'$startsWith':'/desk'},'method':'PUT'}  | true
            """)
    void whatLiesOutsideTheBodyHasNoTypeAndParsesNothing(String filter, boolean expected) {
        Body body = new Body("{\"a\": 1}".getBytes(UTF_8), "application/json", null, 100);
        List<Map.Entry<String, String>> headers = List.of(
                Map.entry("X-Kind", "loan"), Map.entry("X-Count", "12"), Map.entry("content-type", "application/json"));
        EventView event = new EventView("PUT", "/desk/1", "card=0042&live=true", headers, body::tree, Json::object);

        assertThat(Filters.filter(filter).matches(event)).isEqualTo(expected);
        assertThat(Filters.filter(filter).explain(event).match()).isEqualTo(expected);
        assertThat(body.wasParsed()).isFalse();
    }

    @Test
    void aFormsValuesCompareAsNumbers() {
        Body form = new Body("sum=10.50".getBytes(UTF_8), "application/x-www-form-urlencoded", null, 100);

        assertThat(Filters.filter("{'body.sum':{'$gt':9,'$eq':10.5}}").matches(Filters.event(form.tree())))
                .isTrue();
    }

    @Test
    void aPatternThatWouldBacktrackForEverEnds() {
        Filters.assertVerdict("{'body':{'$regex':'^(a+)+$'}}", "'" + "a".repeat(20_000) + "!'", false);
    }

    @Test
    void anArrayIsExplainedByItsClosestItemOrByAllItsValues() {
        EventView event = Filters.event(Filters.json("{'l':[{'id':0,'n':0},{'id':1,'n':5},{'id':2,'n':0}]}"));

        assertThat(Filters.filter("{'body.l':{'id':1,'n':2}}").explain(event).conditions())
                .extracting(check -> check.subject().path() + " " + check.actual() + " " + check.result())
                .containsExactly("body.l.id 1 true", "body.l.n 5 false");
        assertThat(Filters.filter("{'body.l.id':7}").firstFailure(event).actual())
                .hasToString("[0,1,2]");
    }
}
