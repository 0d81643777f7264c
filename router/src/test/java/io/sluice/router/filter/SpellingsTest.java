package io.sluice.router.filter;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each spelling, in the ways that its users write it. */
class SpellingsTest {
    static Stream<Arguments> typed() {
        return Filters.table("""
                [] | +{}
                {'type':'StringEquals','key':'data.port','value':'Bergen'} | +{'data':{'port':'Bergen'}} | -{'data':{'port':'bergen'}} | -{}
                {'type':'StringContains','key':'data.port','values':['rge','Cork']} | +{'data':{'port':'Bergen'}} | -{'data':{'port':'Oslo'}}
                {'type':'StringBeginsWith','key':'data.port','values':['Ber','Co']} | +{'data':{'port':'Cork'}} | -{'data':{'port':'La Coruna'}}
                {'type':'StringIn','key':'data.port','values':['Ber','gen']} | +{'data':{'port':'Ber'}} | -{'data':{'port':'Bergen'}}
                {'type':'StringIn','key':'port','value':'Ber'} | +{'port':'Ber'} | -{'port':'Bergen'}
                {'type':'NumberIn','key':'data.berth','values':[7,4]} | +{'data':{'berth':4}} | +{'data':{'berth':4.0}} | -{'data':{'berth':'4'}}
                [{'type':'ValuesIn','key':'data.berth','values':['A',4]},{'type':'StringEquals','key':'type','values':'docked'}] | +{'type':'docked','data':{'berth':4}} | +{'type':'docked','data':{'berth':'A'}} | -{'type':'left','data':{'berth':4}} | -{'type':'docked','data':{'berth':5}}
                """);
    }

    static Stream<Arguments> dotted() {
        return Filters.table("""
                {'body.kind':{'$eq':'loan.due'}} | +{'kind':'loan.due'} | -{'kind':'loan'} | -{'Kind':'loan.due'}
                {'body.state':{'$neq':'lost'}} | +{'state':'lent'} | -{'state':'lost'}
                {'body.fine':{'$gt':20}} | +{'fine':21} | -{'fine':20}
                {'body.fine':{'$gte':20}} | +{'fine':20} | -{'fine':19.99} | -{'fine':'20'}
                {'body.copies':{'$lt':3}} | +{'copies':2} | -{'copies':3} | -{'copies':null}
                {'body.copies':{'$lte':3}} | +{'copies':3} | -{'copies':4} | -{'copies':'1'}
                {'body.note':{'$contains':'torn'}} | +{'note':'a torn page'} | -{'note':'Torn'}
                {'body.kind':{'$startsWith':'loan.'}} | +{'kind':'loan.due'} | -{'kind':'a.loan.due'}
                {'body.mail':{'$endsWith':'@example.org'}} | +{'mail':'a@example.org'} | -{'mail':'a@example.org.uk'}
                {'body.tel':{'$regex':'^\\\\+47[0-9]{8}$'}} | +{'tel':'+4700000000'} | -{'tel':'+470000000'}
                {'body.mail':{'$regex':'(?i)@example\\\\.org$'}} | +{'mail':'A@EXAMPLE.ORG'} | -{'mail':'a@exampleXorg'}
                {'body.state':{'$in':['lent','held','due']}} | +{'state':'held'} | -{'state':'hel'}
                {'body.state':{'$nin':['lost','sold']}} | +{'state':'held'} | -{'state':'sold'}
                {'body.card.id':{'$exist':true}} | +{'card':{'id':null}} | -{'card':{}} | -{}
                {'body.seen':{'$ref':'body.made'}} | +{'seen':5,'made':5} | -{'seen':6,'made':5} | -{}
                {'$or':[{'body.rare':{'$eq':'yes'}},{'body.fine':{'$gte':90}}]} | +{'rare':'yes'} | +{'fine':90} | -{'rare':'no','fine':1}
                {'$and':[{'body.kind':{'$eq':'loan'}},{'body.state':{'$eq':'due'}}]} | +{'kind':'loan','state':'due'} | -{'kind':'loan'}
                {'$not':{'body.drill':{'$eq':true}}} | +{'drill':false} | +{} | +{'drill':'true'} | -{'drill':true}
                [{'body.kind':{'$eq':'paid'}},{'body.data.bill.sum':{'$gte':500}},{'body.data.bill.in':{'$eq':'nok'}}] | +{'kind':'paid','data':{'bill':{'sum':500,'in':'nok'}}} | -{'kind':'paid','data':{'bill':{'sum':500,'in':'sek'}}} | -{'kind':'paid','data':{'bill':{'sum':499,'in':'nok'}}}
                [{'body.kind':{'$eq':'loan'}},{'$or':[{'body.who.tags':{'$contains':'staff'}},{'body.who.loans':{'$gte':50}}]}] | +{'kind':'loan','who':{'tags':'new, staff'}} | +{'kind':'loan','who':{'tags':['staff']}} | +{'kind':'loan','who':{'loans':50}} | -{'kind':'loan','who':{'tags':['staffer'],'loans':2}}
                [{'body.site':{'$eq':'live'}},{'$not':{'body.drill':{'$eq':true}}},{'$not':{'body.mail':{'$endsWith':'.test'}}}] | +{'site':'live'} | -{'site':'live','drill':true} | -{'site':'live','mail':'a@b.test'} | -{'site':'lab'}
                {'$or':[{'body.state':{'$in':['lost','torn']}},{'body.fault':{'$exist':true}},{'body.ok':{'$eq':false}}]} | +{'state':'torn'} | +{'fault':0} | +{'ok':false} | -{'ok':true,'state':'lent'}
                {'$or':[{'body.rank':{'$gte':4}},{'body.level':{'$eq':'top'}},{'body.tags':{'$contains':'rush'}}]} | +{'rank':4} | +{'tags':['a','rush']} | -{'rank':3,'tags':[]}
                {'body.a.b.c.d.tier':{'$eq':'gold'}} | +{'a':{'b':{'c':{'d':{'tier':'gold'}}}}} | -{'a':{'b':1}}
                {'body.books[0].cost':{'$gt':30}} | +{'books':[{'cost':31}]} | -{'books':[{'cost':1},{'cost':31}]}
                [{'$or':[{'body.kind':{'$eq':'fee'}},{'body.kind':{'$eq':'fine'}}]},{'body.sum':{'$gte':9}},{'$not':{'body.drill':{'$eq':true}}}] | +{'kind':'fine','sum':9} | -{'kind':'gift','sum':9} | -{'kind':'fee','sum':9,'drill':true}
                {'body.at':{'$gte':'2025-03-01T00:00:00Z'}} | +{'at':'2025-02-28T23:30:00-01:00'} | -{'at':'2025-03-01T00:30:00+01:00'}
                [{'body.extra':{'$exist':true}},{'body.extra':{'$eq':'x'}}] | +{'extra':'x'} | -{}
                {'body.owner':{'$neq':null}} | +{'owner':0} | -{'owner':null} | -{}
                {'body.tags':{'$in':['rare']}} | +{'tags':['old','rare']} | -{'tags':['old']}
                [{'body.kind':{'$eq':'left'}},{'body.worth':{'$gte':5}},{'body.who.mail':{'$exist':true}}] | +{'kind':'left','worth':5,'who':{'mail':'a'}} | -{'kind':'left','worth':5,'who':{}}
                [{'body.was.tier':{'$eq':'basic'}},{'body.now.tier':{'$in':['plus','max']}}] | +{'was':{'tier':'basic'},'now':{'tier':'max'}} | -{'was':{'tier':'plus'},'now':{'tier':'max'}}
                [{'body.act':{'$eq':'filed'}},{'body.slip.marks':{'$contains':'damp'}}] | +{'act':'filed','slip':{'marks':['damp']}} | -{'act':'filed','slip':{'marks':['dry']}}
                """);
    }

    static Stream<Arguments> nested() {
        return Filters.table("""
                {'body':{'state':'open'}} | +{'state':'open','other':1} | -{'state':'Shut'}
                {'body':{'tool':{'cost':{'$gte':10,'$lte':40},'kind':{'$in':['saw','axe']}}}} | +{'tool':{'cost':25,'kind':'saw'}} | -{'tool':{'cost':5,'kind':'awl'}} | -{'tool':{'cost':41,'kind':'axe'}}
                {'body':{'tool':{'name':{'$startsWith':'Hand','$regex':{'pattern':'Max$','flags':'i'}}}}} | +{'tool':{'name':'Handsaw MAX'}} | -{'tool':{'name':'Saw Max'}} | -{'tool':{'name':'Handsaw Mini'}} | -{'tool':{'name':'hand Max'}}
                {'body':{'who':{'mail':{'$exists':true},'town':{'$empty':false}}}} | +{'who':{'mail':'a','town':'Cork'}} | -{'who':{'town':'Cork'}} | -{'who':{'mail':'a','town':''}} | -{'who':{'mail':'a','town':[]}} | -{'who':{'mail':'a','town':{}}}
                {'body':{'$or':[{'tool':{'cost':{'$lt':8}}},{'$and':[{'tool':{'kind':{'$eq':'awl'}}},{'tool':{'stock':{'$eq':'some'}}}]}]}} | +{'tool':{'cost':7,'kind':'saw','stock':'none'}} | +{'tool':{'cost':30,'kind':'awl','stock':'some'}} | -{'tool':{'cost':9,'kind':'saw','stock':'none'}}
                {'body':{'note':{'$notContains':'spam'}}} | +{'note':'ham'} | -{'note':'a spam b'} | -{}
                {'body':{'note':{'$in':'am'}}} | +{'note':'ham'} | +{'note':['am']} | -{'note':'a'}
                {'body':{'note':{'$nin':'am'}}} | +{'note':'a'} | -{'note':'ham'} | -{}
                {'body':{'size':{'$eq':{'w':1,'h':2}}}} | +{'size':{'h':2.0,'w':1}} | -{'size':{'w':1,'h':2,'d':3}}
                {'body':{'a.b':1}} | +{'a.b':1} | +{'a':{'b':1}} | -{'a':1}
                """);
    }

    static Stream<Arguments> conditions() {
        return Filters.table("""
                {'field':'$.kind','operator':'equals','value':'loan'} | +{'kind':'loan'} | -{'kind':'fee'}
                {'field':'body.kind','operator':'not_equals','value':'loan'} | +{'kind':'fee'} | -{}
                {'field':'$.kind','operator':'exists'} | +{'kind':null} | -{}
                {'field':'$.kind','operator':'exists','value':false} | +{} | -{'kind':1}
                {'field':'$.books[*].id','operator':'eq','value':2} | +{'books':[{'id':1},{'id':2}]} | +{'books':[{'id':2}]} | -{'books':[]}
                {'field':{'jsonata':'$sum(books.cost)'},'operator':'gt','value':5} | +{'books':[{'cost':3},{'cost':3}]} | -{'books':[{'cost':3}]}
                {'$or':[{'field':'$.a','operator':'lt','value':1},{'type':'NumberIn','key':'b','value':2},{'body.c':3}]} | +{'a':0} | +{'b':2} | +{'c':3} | -{'a':1}
                """);
    }

    @ParameterizedTest
    @MethodSource({"typed", "dotted", "nested", "conditions"})
    void letsThroughWhatItDescribes(String filter, String body, boolean expected) {
        Filters.assertVerdict(filter, body, expected);
    }
}
