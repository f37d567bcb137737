<?xml version="1.0" encoding="utf-8"?>
<cereal>
	<value0>
		<bool size="dynamic">
			<value0>true</value0>
			<value1>false</value1>
		</bool>
		<int8>-128</int8>
		<uint8>255</uint8>
		<int16>-32768</int16>
		<uint16>65535</uint16>
		<int32>-2147483648</int32>
		<uint32>4294967295</uint32>
		<int64>-9223372036854775808</int64>
		<uint64>18446744073709551615</uint64>
		<longLong>9223372036854775807</longLong>
		<ulongLong>9007199254740993</ulongLong>
		<int64AsNumber>-9007199254740991</int64AsNumber>
		<uint64AsNumber>9007199254740991</uint64AsNumber>
		<float32>0.10000000149011612</float32>
		<float64 size="dynamic">
			<value0>0.10000000000000001</value0>
			<value1>-0</value1>
			<value2>4.9406564584124654e-324</value2>
			<value3>1e+21</value3>
			<value4>nan</value4>
			<value5>inf</value5>
			<value6>-inf</value6>
		</float64>
		<longDouble>-0.10000000000000001</longDouble>
		<string size="dynamic">
			<value0></value0>
			<value1 xml:space="preserve">  padded </value1>
			<value2>&lt;a b=&quot;c&quot;&gt;&amp;\ # =</value2>
			<value3>﻿é€😀</value3>
			<value4 xml:space="preserve">&#13;
	&#1;</value4>
		</string>
		<char>x</char>
		<enum>5</enum>
		<smallEnum>0</smallEnum>
		<stringEnum>up</stringEnum>
		<struct>
			<x>1</x>
			<y>-2</y>
		</struct>
		<emptyStruct/>
		<vector size="dynamic">
			<value0 size="dynamic"/>
			<value1 size="dynamic">
				<value0>1</value0>
				<value1>2</value1>
			</value1>
		</vector>
		<typedArray size="dynamic">
			<value0>1.5</value0>
			<value1>-2</value1>
		</typedArray>
		<bigTypedArray size="dynamic">
			<value0>-1</value0>
		</bigTypedArray>
		<array>
			<value0>1</value0>
			<value1>2</value1>
			<value2>3</value2>
		</array>
		<tuple>
			<tuple_element0>true</tuple_element0>
			<tuple_element1>two</tuple_element1>
			<tuple_element2>3</tuple_element2>
		</tuple>
		<pair>
			<first>pi</first>
			<second>3.1400000000000001</second>
		</pair>
		<set size="dynamic">
			<value0>a</value0>
			<value1>b</value1>
		</set>
		<map size="dynamic">
			<value0>
				<key>7</key>
				<value>
					<x>3</x>
					<y>4</y>
				</value>
			</value0>
		</map>
		<multimap size="dynamic">
			<value0>
				<key>a</key>
				<value>1</value>
			</value0>
			<value1>
				<key>a</key>
				<value>2</value>
			</value1>
		</multimap>
		<queue>
			<container size="dynamic">
				<value0>1</value0>
				<value1>2</value1>
			</container>
		</queue>
		<stack>
			<container size="dynamic">
				<value0>3</value0>
				<value1>4</value1>
			</container>
		</stack>
		<priorityQueue>
			<comparator/>
			<container size="dynamic">
				<value0>9</value0>
				<value1>5</value1>
			</container>
		</priorityQueue>
		<optional size="dynamic">
			<value0>
				<nullopt>false</nullopt>
				<data>6</data>
			</value0>
			<value1>
				<nullopt>true</nullopt>
			</value1>
		</optional>
		<variant>
			<index>1</index>
			<data>second</data>
		</variant>
		<unique size="dynamic">
			<value0>
				<ptr_wrapper>
					<valid>1</valid>
					<data>
						<x>5</x>
						<y>6</y>
					</data>
				</ptr_wrapper>
			</value0>
			<value1>
				<ptr_wrapper>
					<valid>0</valid>
				</ptr_wrapper>
			</value1>
		</unique>
		<bitset>
			<type>0</type>
			<data>515</data>
		</bitset>
		<wideBitset>
			<type>2</type>
			<data>1000000000000000000000000000000000000000000000000000000000000000000001</data>
		</wideBitset>
		<complex>
			<real>1</real>
			<imag>-1</imag>
		</complex>
		<duration>
			<count>1500</count>
		</duration>
		<timePoint>
			<time_since_epoch>
				<count>1700000000000000000</count>
			</time_since_epoch>
		</timePoint>
		<atomic>
			<atomic_data>8</atomic_data>
		</atomic>
		<binaryData>AH+A/w==</binaryData>
		<lazy>
			<label>root</label>
			<children size="dynamic">
				<value0>
					<label>leaf</label>
					<children size="dynamic"/>
				</value0>
			</children>
		</lazy>
		<withDefault>2</withDefault>
		<nullable size="dynamic">
			<value0>
				<nullopt>false</nullopt>
				<data>here</data>
			</value0>
			<value1>
				<nullopt>true</nullopt>
			</value1>
		</nullable>
		<record size="dynamic">
			<value0>
				<key>plain</key>
				<value>1</value>
			</value0>
			<value1>
				<key>two words</key>
				<value>2</value>
			</value1>
			<value2>
				<key></key>
				<value>3</value>
			</value2>
		</record>
		<literal>off</literal>
		<union size="dynamic">
			<value0>
				<kind>say</kind>
				<text>hi</text>
			</value0>
			<value1>
				<kind>move</kind>
				<x>7</x>
				<y>8</y>
			</value1>
		</union>
		<date>2001-02-03T04:05:06.007Z</date>
		<bytes>AQID/g==</bytes>
		<custom>
			<from>10</from>
			<value0>20</value0>
		</custom>
		<external>
			<rgb>16744448</rgb>
		</external>
		<minimal>a/b</minimal>
	</value0>
</cereal>

