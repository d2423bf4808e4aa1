const actor = (name: string, ports: Record<string, number>) =>
  `<actor name="${name}">${Object.entries(ports)
    .map(([port, rate]) => `<port name="${port}" rate="${rate}"/>`)
    .join('')}</actor>`;
const timing = (name: string, time: number) =>
  `<actorProperties actor="${name}"><processor default="true"><executionTime time="${time}"/></processor></actorProperties>`;

/** a makes two tokens and b takes three; a channel leads back with these rates and tokens. */
export const sdfWithFeedback = (made: number, taken: number, tokens: number) => `<sdf3><applicationGraph><sdf>
${actor('a', { out: 2, back: taken })}
${actor('b', { in: 3, back: made })}
<channel name="forth" srcActor="a" srcPort="out" dstActor="b" dstPort="in"/>
<channel name="back" srcActor="b" srcPort="back" dstActor="a" dstPort="back" initialTokens="${tokens}"/>
</sdf><sdfProperties>${timing('a', 4)}${timing('b', 5)}</sdfProperties></applicationGraph></sdf3>`;

/** The first four are one graph: 1 → 2, taking 4 and 6. */
export const TASK_SAMPLES = {
  'tasks in DOT': 'digraph { 1 [time=4]; 2 [time=6]; 1 -> 2 }',
  'tasks in YAML':
    'tasks:\n  - { name: 1, time: 4 }\n  - { name: 2, time: 6 }\nedges:\n  - { source: 1, target: 2 }\n',
  STG: '2\n0 0 0\n1 4 1 0\n2 6 1 1\n3 0 1 2\n# a comment\n',
  TGFF: '@JOB 0 {\n PERIOD 9\n TASK 1 TYPE 0\n TASK 2 TYPE 1\n ARC a FROM 1 to 2 TYPE 0\n}\n@CPU 0 {\n# price\n 3\n# type version exec_time\n 0 0 4\n 1 0 0.6E1\n}\n',
  SDF3: sdfWithFeedback(3, 2, 6),
};
